import { onPath } from '../../../scripts/lib/run.mjs';
import { available } from '../../support/files.js';
import { startServers } from '../../support/openssl-servers.js';
import { signerFor } from '../../support/signing.js';
import { canRunDss } from './dss.mjs';
import { canRunPython } from './python.mjs';

export const hasDss = available(canRunDss(), 'a JDK and Maven');
export const hasPython = available(canRunPython(), 'Python 3');
export const hasQpdf = available(onPath('qpdf'), 'qpdf');

export const LEVELS = ['B', 'T', 'LT', 'LTA'];

/** Every level, packaging and algorithm. */
export const MATRIX = LEVELS.flatMap((level) =>
  ['enveloped', 'enveloping', 'detached', 'asice'].flatMap((packaging) =>
    ['RSA', 'PSS', 'ECDSA'].map((algorithm) => ({ level, packaging, algorithm })),
  ),
);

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
  return { servers, holders, signers, root, trust: [root], tsa: servers.tsaUrl };
}

/** What matters in DSS's verdicts, for comparing with `passed`. */
export const gist = (verdicts) =>
  verdicts.map(({ indication, level, errors, schemaErrors, timestamps }) => ({
    indication,
    level,
    faults: [...errors, ...schemaErrors, ...timestamps.filter(({ intact }) => !intact)],
  }));

export const passed = (...levels) =>
  levels.map((level) => ({ indication: 'TOTAL_PASSED', level: `XAdES-BASELINE-${level}`, faults: [] }));
