import { hasCode, SealwrightError, throwIfCancelled, toErrorData } from '../../common/errors.js';
import type { Signer } from '../../keys/signer.js';
import { anchorsFrom, combineAnchors } from '../../pki/anchors.js';
import type { Certificate } from '../../pki/certificate.js';
import { requestTimestamp } from '../../pki/timestamp/client.js';
import { reaches, type Level } from '../../signature/choices.js';
import { readSignature } from '../../xmldsig/signature.js';
import * as steps from '../../formats/xades/extend/steps.js';
import { assertSound } from '../../formats/xades/extend/soundness.js';
import { keyInfoCertificates } from '../../xmldsig/key-info.js';
import type { XmlElement } from '../../xml/document.js';
import type { WritingOptions } from '../options.js';
import { loadTrust } from '../trust-context.js';
import { authorityFor } from './settings.js';
import type { Workspace } from '../../formats/xades/workspace.js';

export interface Raised {
  readonly level: Level;
  /** The demo's timestamp authority took part. */
  readonly demo: boolean;
}

const STEPS: readonly (readonly [Level, steps.Step])[] = [
  ['T', steps.addSignatureTimestamp],
  ['LT', steps.addValidationData],
  ['LTA', steps.addArchiveTimestamp],
];

/** Raises signatures one level at a time, all of them to each. `signer` is given for one that is being made. */
export async function raiserFor(
  workspace: Workspace,
  options: WritingOptions,
  signer?: Signer,
): Promise<(elements: readonly XmlElement[], wanted: Level) => Promise<Raised>> {
  const own = new Set(signer ? [signer.certificate] : []);
  const servicesFor = await loadServices(workspace, options, own);
  return async (elements, wanted) => {
    let reached: Level = 'B';
    for (const [level, step] of STEPS.filter(([each]) => reaches(wanted, each))) {
      const pending = [...elements];
      const run = async (): Promise<void> => {
        for (; pending[0]; pending.shift()) await step(pending[0], await servicesFor(pending[0]));
      };
      if (!(await persist(run, { wanted, reached }, options, workspace))) break;
      reached = level;
    }
    if (signer) await assertSound(elements[0]!, workspace.resolver);
    return { level: reached, demo: [...own].some(({ demo }) => demo) };
  };
}

/** False when the user chose to keep the lower level. */
async function persist(
  run: () => Promise<void>,
  { wanted, reached }: { wanted: Level; reached: Level },
  { onLevelFailure, signal }: WritingOptions,
  { warnings }: Workspace,
): Promise<boolean> {
  for (;;) {
    try {
      throwIfCancelled(signal);
      await run();
      return true;
    } catch (error) {
      throwIfCancelled(signal);
      if (!(error instanceof SealwrightError) || hasCode(error, 'ERR_CANCELLED', 'ERR_FILE_CHANGED')) throw error;
      const choice = await onLevelFailure?.({ wanted, reached, error: toErrorData(error) });
      if (choice === 'retry') continue;
      if (choice !== 'keep') throw error;
      warnings.add(`Saved at level ${reached}, not ${wanted}. ${error.message}`);
      return false;
    }
  }
}

/** `own` grows by each timestamp authority that answers. */
async function loadServices(
  workspace: Workspace,
  options: WritingOptions,
  own: Set<Certificate>,
): Promise<(element: XmlElement) => Promise<steps.Services>> {
  const trust = await loadTrust(options);
  const { signal, home } = options;
  for (const notice of trust.notices) workspace.warnings.add(notice);
  return async (element) => {
    const certificate = keyInfoCertificates(readSignature(element))[0];
    // The demo's own roots, not any certificate that calls itself a demo; its services run in this process.
    const demoRoots = [certificate, ...own].some((each) => each?.demo)
      ? (await (await import('../../demo/store.js')).readAuthorities(home)).map(({ root }) => root.certificate)
      : [];
    const anchors = combineAnchors(trust.anchors, anchorsFrom(demoRoots));
    const context: steps.Services['context'] = () => ({ ...trust, anchors, at: new Date() });
    return {
      resolver: workspace.resolver,
      context,
      isOwn: (other) => [...own].some((each) => each.equals(other)),
      warn: (message) => void workspace.warnings.add(message),
      async timestamp(hash, imprint) {
        const through = { transport: trust.transport, signal, context: context() };
        const token = await requestTimestamp({ hash, imprint }, authorityFor(options, certificate), through);
        own.add(token.authority);
        return token;
      },
    };
  };
}
