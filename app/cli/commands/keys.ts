import { hasCode, toErrorData } from '../../common/errors.js';
import { findModules } from '../../keys/token/find-modules.js';
import { overallStatus } from '../../keys/token/status.js';
import type { CardStatus } from '../../keys/token/types.js';
import { summarize } from '../../pki/certificate.js';
import { DEMO_LABEL } from '../../validation/views/wording.js';
import type { KeyFlags } from '../flags.js';
import { namesAKey, openKeySource, type Candidate } from '../key-source.js';
import { EXIT, type ExitStatus } from '../status.js';
import { print, printJson, reportFailure, say } from '../terminal.js';

export async function keysCommand(flags: KeyFlags & { json?: boolean }): Promise<ExitStatus> {
  const sources = namesAKey(flags) ? [flags] : (await findModules()).map((pkcs11): KeyFlags => ({ ...flags, pkcs11 }));
  if (sources.length === 0) say('No PKCS#11 module was found. Name one with --pkcs11, or a file with --p12.');
  let failures = 0;
  const statuses: CardStatus[] = [];
  for (const keyFlags of sources) {
    const file = keyFlags.p12 ?? keyFlags.pkcs11 ?? keyFlags.key ?? (keyFlags.card ? 'card' : 'demo');
    try {
      const source = await openKeySource(keyFlags);
      await source.close();
      const { candidates, status } = source;
      if (status) statuses.push(status);
      if (flags.json) printJson({ file, keys: candidates.map(asJson), ...(status && { state: status.state }) });
      else print(`${file}:${candidates.length === 0 ? ' no keys' : ''}`, ...candidates.flatMap(asLines));
    } catch (error) {
      if (hasCode(error, 'ERR_USAGE')) throw error;
      reportFailure({ file, error: toErrorData(error) }, flags.json);
      failures++;
    }
  }
  const { advice } = overallStatus(statuses);
  if (statuses.length > 0 && advice) say(advice);
  // A machine often has modules that serve no card of this user's.
  return failures > 0 && failures === sources.length ? EXIT.couldNot : EXIT.done;
}

function asJson({ name, source, certificate, chain, token, keyInDoubt }: Candidate): object {
  const json = { name, source, certificate: summarize(certificate), chain: chain.map(summarize), token: token ?? null };
  return keyInDoubt ? { ...json, keyInDoubt } : json;
}

function asLines({ name, certificate, token, keyInDoubt }: Candidate): string[] {
  const { subject, issuerName, notBefore, notAfter, key, keyUsage, fingerprint, demo } = summarize(certificate);
  const now = certificate.isValidAt(new Date()) ? '' : ' (not valid now)';
  return [
    `  ${name}${demo ? `  [${DEMO_LABEL}]` : ''}`,
    `    Subject      ${subject}`,
    `    Issuer       ${issuerName}`,
    `    Valid        ${notBefore.slice(0, 10)} to ${notAfter.slice(0, 10)}${now}`,
    `    Key          ${key}, for ${keyUsage?.join(', ') ?? 'any use'}${keyInDoubt ? ' (the card shows no key for it)' : ''}`,
    `    Fingerprint  ${fingerprint}`,
    ...(token ? [`    Token        ${token.label} (serial ${token.serial}, PIN ${token.pinState})`] : []),
  ];
}
