import { converse } from './json-lines.mjs';
import { judgeFile, pythonFor } from './python.mjs';

/** One Python for many files. Both verbs reject with signxml's own error. */
export async function startSignxml() {
  const { ask, close } = converse([await pythonFor('signxml'), judgeFile('signxml', 'harness.py')]);
  return {
    verify: (file, request) => ask({ verb: 'verify', file, ...request }),
    validateSchema: (file) => ask({ verb: 'schema', file }),
    close,
  };
}
