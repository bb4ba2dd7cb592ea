import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onPath } from '../../../scripts/lib/run.mjs';
import { cachedFolder, setUpWith } from './cache.mjs';

const pythonIn = (folder) => join(folder, process.platform === 'win32' ? 'Scripts' : 'bin', 'python');

export const canRunPython = () => onPath('python3');

/** A file in the folder of a judge that is written in Python. */
export const judgeFile = (judge, name) => fileURLToPath(new URL(`../${judge}/${name}`, import.meta.url));

/** A Python that has the judge's requirements.txt, set up at first use. */
export async function pythonFor(judge) {
  const requirements = judgeFile(judge, 'requirements.txt');
  const environment = await cachedFolder(judge, [requirements], (folder) => {
    setUpWith('python3', ['-m', 'venv', folder]);
    setUpWith(pythonIn(folder), ['-m', 'pip', 'install', '--quiet', '-r', requirements]);
  });
  return pythonIn(environment);
}
