import { onPath } from '../../../scripts/lib/run.mjs';
import { available } from '../../support/files.js';
import { startServers } from '../../support/openssl-servers.js';
import { signerFor } from '../../support/signing.js';
import { canRunDss } from './dss.mjs';
import { canRunPython } from './python.mjs';

export const hasDss = available(canRunDss(), 'a JDK and Maven');
export const hasPython = available(canRunPython(), 'Python 3');
export const hasQpdf = available(onPath('qpdf'), 'qpdf');
export const hasPdfsig = available(onPath('pdfsig') && onPath('certutil'), 'pdfsig and certutil');

export const LEVELS = ['B', 'T', 'LT', 'LTA'];

export const CMS_PACKAGINGS = ['cades', 'cades-detached', 'asice-cades'];

/** Every level and algorithm of each packaging. */
export const fullMatrix = (packagings) =>
  LEVELS.flatMap((level) =>
    packagings.flatMap((packaging) => ['RSA', 'PSS', 'ECDSA'].map((algorithm) => ({ level, packaging, algorithm }))),
  );

export const MATRIX = fullMatrix(['enveloped', 'enveloping', 'detached', 'asice']);

/** OpenSSL's servers, and a signer of each algorithm under their CA. */
export async function startParties() {
  const servers = await startServers();
  const rsa = servers.ca.issue({ name: 'Example RSA Signer', key: 'rsa' });
  const holders = { RSA: rsa, PSS: rsa, ECDSA: servers.ca.issue({ name: 'Example EC Signer' }) };
  const signers = {
    RSA: await signerFor(rsa),
    PSS: await signerFor(rsa, { padding: 'pss' }),
    ECDSA: await signerFor(holders.ECDSA),
  };
  const root = servers.root.certificateFile();
  // pyHanko fetches nothing, so it is handed these.
  const crls = [servers.root.crlFile(), servers.ca.crlFile()];
  return { servers, holders, signers, crls, root, trust: [root], tsa: servers.tsaUrl };
}

/** What matters in DSS's verdicts, for comparing with `passed`. */
export const gist = (verdicts) =>
  verdicts.map(({ indication, level, errors, schemaErrors, timestamps }) => ({
    indication,
    level,
    faults: [...errors, ...schemaErrors, ...timestamps.filter(({ intact }) => !intact)],
  }));

function formatOf(packaging) {
  if (packaging === 'pades') return 'PAdES';
  return CMS_PACKAGINGS.includes(packaging) ? 'CAdES' : 'XAdES';
}

export const passedAs = (packaging, ...levels) =>
  levels.map((level) => ({
    indication: 'TOTAL_PASSED',
    level: `${formatOf(packaging)}-BASELINE-${level}`,
    faults: [],
  }));

export const passed = (...levels) => passedAs('enveloped', ...levels);
