import { join } from 'node:path';
import { writeAtomically } from '../../common/atomic-write.js';
import type { Source } from '../../common/source.js';
import { safeFileName } from '../../zip/unpacking.js';

/** Saves an entry directly in `folder`, whatever its name says, and returns the path. It overwrites nothing. */
export async function extractEntry(entry: Source, folder: string): Promise<string> {
  const path = join(folder, safeFileName(entry.name));
  await writeAtomically(path, async (file) => {
    for await (const chunk of entry.chunks()) await file.writeFile(chunk);
  });
  return path;
}
