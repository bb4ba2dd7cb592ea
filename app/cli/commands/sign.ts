import { mkdir } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { refuseExisting } from '../../common/atomic-write.js';
import { hasCode } from '../../common/errors.js';
import { onFile } from '../../common/file-errors.js';
import { assertFitToSign } from '../../keys/fitness.js';
import { createSigner, signingAlgorithmFor, type Signer } from '../../keys/signer.js';
import { message } from '../../messages/message.js';
import type { Certificate } from '../../pki/certificate.js';
import { signBatch } from '../../verbs/batch.js';
import type { SigningPlan } from '../../verbs/options.js';
import { localVerbs } from '../../verbs/verb-table.js';
import type { Packaging, PdfChoices } from '../../signature/choices.js';
import type { SigningFlags } from '../flags.js';
import { signatureProperties, usageError, writingOptions } from '../options.js';
import { askingIfLocked, givenPassword } from '../pdf-password.js';
import { EXIT, graver, type ExitStatus } from '../status.js';
import { withIdentity } from '../with-identity.js';
import { outcomeFor, reportWritten } from '../written.js';

interface SignFlags extends SigningFlags, PdfChoices {
  readonly packaging?: Packaging;
  readonly profile?: string;
  readonly parent?: string;
  readonly soleSigner?: boolean;
  readonly outDir?: string;
}

type Planner = (certificate?: Certificate) => Promise<SigningPlan>;

export async function signCommand(files: string[], flags: SignFlags): Promise<ExitStatus> {
  const { packaging, profile, parent, soleSigner, level, output, outDir } = flags;
  if (output !== undefined && outDir !== undefined) throw usageError(message('cli.usage.output-and-out-dir'));
  if (output === undefined) assertDistinctOutputs(files, outDir);
  const { field, visible, image, reason, certify } = flags;
  const password = await passwordFor(files, flags);
  const own = { packaging, profile, parent, soleSigner, level, field, visible, image, reason, certify, password };
  const options = { ...(await writingOptions(flags, outDir)), ...signatureProperties(flags), ...own };
  const jobs = (output !== undefined && files.length > 1 ? [files] : files).map((input) => ({ input }));
  const planners = jobs.map(
    ({ input }): Planner =>
      (certificate) =>
        localVerbs.planSigning(input, { ...options, certificate }),
  );

  return withSigner(flags, planners, async (signer) => {
    if (outDir !== undefined) await onFile('write', outDir, () => mkdir(outDir, { recursive: true }));
    let status: ExitStatus = EXIT.done;
    let done = 0;
    for await (const outcome of signBatch(jobs, { ...options, signer })) {
      const progress = jobs.length > 1 ? `[${++done}/${jobs.length}] ` : '';
      status = graver(status, reportWritten(outcome, flags.json, progress));
    }
    return status;
  });
}

/** A batch has one password, which the first locked file asks for. Other faults are reported with each file. */
async function passwordFor(files: readonly string[], flags: SignFlags): Promise<string | undefined> {
  const { passwordFile, secretFile, packaging } = flags;
  if (passwordFile === '-' && secretFile === '-') throw usageError(message('cli.usage.two-secrets-from-input'));
  const given = await givenPassword(passwordFile);
  if (given !== undefined || packaging !== 'pades' || !process.stdin.isTTY) return given;
  const { describePdf } = await import('../../verbs/pdf-pages.js');
  for (const file of files) {
    try {
      const asked = await askingIfLocked(file, undefined, (password) =>
        describePdf(file, { password }).then(() => password),
      );
      if (asked !== undefined) return asked;
    } catch (error) {
      if (hasCode(error, 'ERR_CANCELLED', 'ERR_WRONG_PASSWORD')) throw error;
    }
  }
  return undefined;
}

export async function countersignCommand(
  file: string,
  flags: SigningFlags & { signature?: string },
): Promise<ExitStatus> {
  const { signature, level } = flags;
  const options = { ...(await writingOptions(flags)), ...signatureProperties(flags), signature, level };
  const planner: Planner = (certificate) => localVerbs.planCountersigning(file, { ...options, certificate });
  return withSigner(flags, [planner], async (signer) =>
    reportWritten(await outcomeFor(file, localVerbs.countersign(file, { ...options, signer })), flags.json),
  );
}

function withSigner(
  flags: SigningFlags,
  planners: readonly Planner[],
  use: (signer: Signer) => Promise<ExitStatus>,
): Promise<ExitStatus> {
  const { padding, hash, allowUnfit } = flags;
  return withIdentity(flags, {
    purpose: 'signing',
    signatures: planners.length,
    accept(certificate) {
      signingAlgorithmFor(certificate, { padding, hash });
      if (!allowUnfit) assertFitToSign(certificate);
    },
    // One file that can be signed is reason enough to unlock the key; the others report their own faults.
    async rehearse(certificate) {
      const faults: unknown[] = [];
      for (const plan of planners) {
        try {
          const { output } = await plan(certificate);
          return flags.force ? undefined : await refuseExisting(output);
        } catch (error) {
          faults.push(error);
        }
      }
      throw faults[0];
    },
    use: (identity) => use(createSigner(identity, { padding, hash, allowUnfit })),
  });
}

/** With --force, the second of two like-named files would replace the first one's result. */
function assertDistinctOutputs(files: readonly string[], outDir: string | undefined): void {
  const seen = new Map<string, string>();
  for (const file of files) {
    const key = outDir === undefined ? resolve(file) : basename(file);
    const first = seen.get(key);
    if (first !== undefined) throw usageError(message('cli.usage.same-output', { first, second: file }));
    seen.set(key, file);
  }
}
