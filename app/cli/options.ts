/** From flags to the verbs' options. */
import { refuseExisting } from '../common/atomic-write.js';
import { SealwrightError } from '../common/errors.js';
import { message, type Message } from '../messages/message.js';
import type { TrustOptions } from '../trust/model.js';
import type { WritingOptions } from '../verbs/options.js';
import type { SignatureProperties } from '../signature/choices.js';
import type { SigningFlags, TrustFlags, WritingFlags } from './flags.js';

export const usageError = (reason: Message): SealwrightError => new SealwrightError('ERR_USAGE', reason);

export function trustOptions({ trust, trustedList, evidence, offline, at }: TrustFlags): TrustOptions {
  return { trust, trustedLists: trustedList, evidence, offline, at };
}

export async function writingOptions(flags: WritingFlags, folder?: string): Promise<WritingOptions> {
  const { output, force, detached } = flags;
  if (output !== undefined && !force) await refuseExisting(output);
  const where = output === undefined ? { autoOutput: { folder } } : { output };
  return { ...trustOptions(flags), ...where, overwrite: force, detached, tsa: await timestampAuthority(flags) };
}

async function timestampAuthority({ tsa: url, tsaUser: username }: WritingFlags): Promise<WritingOptions['tsa']> {
  if (username === undefined) return url;
  if (url === undefined) throw usageError(message('cli.usage.tsa-user-needs-tsa'));
  const { ask, takeFromEnvironment } = await import('./secret.js');
  const password = takeFromEnvironment('SEALWRIGHT_TSA_PASSWORD');
  if (password === undefined && !process.stdin.isTTY) throw usageError(message('cli.usage.tsa-user-needs-password'));
  return { url, username, password: password ?? (await ask(`Password for ${url}`, { hidden: true })) };
}

export function signatureProperties(flags: SigningFlags): SignatureProperties {
  const { commitment, role, mimeType, description, street, city, region, postalCode, country } = flags;
  const place = { street, city, region, postalCode, country };
  const { policy: id, policyDigest: digest, policyHash: hash, policyUrl: url } = flags;
  const complete = id !== undefined && digest !== undefined;
  if (!complete && (id ?? digest ?? url) !== undefined) throw usageError(message('cli.usage.incomplete-policy'));
  return {
    commitment,
    roles: role,
    place: Object.values(place).some(Boolean) ? place : undefined,
    policy: complete ? { id, digest, hash, url } : undefined,
    mimeType,
    description,
  };
}
