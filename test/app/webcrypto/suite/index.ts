import { againstOpenssl } from './against-openssl.js';
import { argumentRules } from './arguments.js';
import { keyFormats } from './key-formats.js';
import { knownAnswers } from './known-answers.js';
import { rules } from './rules.js';
import { singleUsages } from './single-usages.js';
import { smallOrder } from './small-order.js';
import { bytes, hex } from './tools.js';

const CASES = {
  ...knownAnswers,
  ...againstOpenssl,
  ...rules,
  ...argumentRules,
  ...keyFormats,
  ...smallOrder,
  ...singleUsages,
};

export const CASE_NAMES = Object.keys(CASES);

/** `createCrypto(options)` makes the provider under test; `runOpenssl` is that of run-openssl.ts, near or far. */
export function runCase(name, createCrypto, runOpenssl) {
  const crypto = createCrypto({});
  return CASES[name]({
    crypto,
    subtle: crypto.subtle,
    optional: createCrypto({ enable: ['DH', 'RSAES-PKCS1-v1_5'] }).subtle,
    async openssl(command, files = {}) {
      const encoded = Object.entries(files).map(([file, content]) => [file, hex(content)]);
      return bytes(await runOpenssl(command, Object.fromEntries(encoded)));
    },
  });
}
