import { converse } from './json-lines.mjs';
import { judgeFile, pythonFor } from './python.mjs';

/** One Python for many files. The verbs that verify give a verdict for each signature; the others write `output`. */
export async function startPyhanko() {
  const { ask, close } = converse([await pythonFor('pyhanko'), '-W', 'ignore', judgeFile('pyhanko', 'harness.py')]);
  const verb = (name) => (file, request) => ask({ verb: name, file, ...request });
  return {
    verify: verb('verify'),
    verifyLongTerm: verb('verifyLongTerm'),
    verifyCms: verb('verifyCms'),
    sign: verb('sign'),
    signCms: verb('signCms'),
    timestamp: verb('timestamp'),
    fill: verb('fill'),
    draw: verb('draw'),
    annotate: verb('annotate'),
    close,
  };
}
