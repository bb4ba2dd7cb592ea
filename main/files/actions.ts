import { basename, join } from 'node:path';
import { app, shell } from 'electron';
import { writeAtomically } from '../../app/common/atomic-write.js';
import { SealwrightError } from '../../app/common/errors.js';
import { fileChunks, openSource, type Source } from '../../app/common/source.js';
import { message } from '../../app/messages/message.js';
import type { FileId, FileInfo } from '../ipc/contract.js';
import { say } from '../texts.js';
import { pickTarget } from './dialogs.js';
import { files, type KnownFile } from './registry.js';
import { scratchFolder } from './scratch.js';

export async function readRange(id: FileId, offset: number, length: number): Promise<Uint8Array> {
  const { path, info } = files.get(id);
  if (info.kind === 'keystore') throw new SealwrightError('ERR_NO_PREVIEW', message('desktop.file.key-not-shown'));
  const bytes = new Uint8Array(Math.max(0, Math.min(length, info.size - offset)));
  let filled = 0;
  await files.unchanged(id);
  for await (const chunk of fileChunks(path, offset, offset + bytes.length)) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  // Again, since the file could have changed while it was read.
  await files.unchanged(id);
  return bytes;
}

export async function openExternally(id: FileId): Promise<void> {
  const { path, info } = await files.unchanged(id);
  if (!info.openable) {
    throw new SealwrightError('ERR_NOT_OPENABLE', message('desktop.file.could-be-program', { name: info.name }));
  }
  const failure = await shell.openPath(path);
  if (failure)
    throw new SealwrightError('ERR_NOT_OPENABLE', message('desktop.file.not-opened', { name: info.name, failure }));
}

export async function openEntry(wrapper: FileId, name: string): Promise<FileInfo> {
  const inside = await filesInside(await openSource((await files.unchanged(wrapper)).path));
  const [entry, twin] = inside.filter((each) => each.name === name);
  if (!entry) throw new SealwrightError('ERR_FILE_NOT_FOUND', message('desktop.file.no-such-entry'));
  if (twin) {
    throw new SealwrightError('ERR_CONTAINER_DAMAGED', message('desktop.file.duplicate-entry'));
  }
  return openPart(wrapper, entry);
}

async function filesInside(source: Source): Promise<readonly Source[]> {
  const format = await (await import('../../app/formats/detect.js')).detectFormat(source);
  // The report also lists the files that no signature covers, and the user may want to see what those say.
  if (format.kind === 'container') return format.container.dataFiles;
  if (format.kind === 'cms') {
    // One layer at a time, as in the report: `extract` would unwrap a .p7m inside it too.
    const { content } = await (await import('../../app/cms/file.js')).openCmsFile(source);
    return content ? [content] : [];
  }
  const { contents } = await (await import('../../app/formats/extract.js')).listContents(source);
  return contents.map((content) => content.source);
}

/** Makes a temporary file of something that lies inside an open one. */
export async function openPart(whole: FileId, part: Source): Promise<FileInfo> {
  const { extractEntry } = await import('../../app/formats/asic/extract.js');
  const path = await extractEntry(part, await scratchFolder());
  await files.unchanged(whole);
  return (await files.add(path)).info;
}

/** Where a save dialog starts: beside the file, unless that is a temporary place. */
export function besideOrInDocuments({ path, info }: KnownFile, name: string): string {
  return info.folder === null ? join(app.getPath('documents'), name) : join(path, '..', name);
}

export async function saveCopy(id: FileId): Promise<FileInfo | null> {
  const file = files.get(id);
  const target = await pickTarget(say('desktop.dialog.save-copy'), besideOrInDocuments(file, basename(file.path)));
  if (target === null) return null;
  const source = await openSource((await files.unchanged(id)).path);
  await writeAtomically(
    target,
    async (copy) => {
      for await (const chunk of source.chunks()) await copy.writeFile(chunk);
    },
    { overwrite: true },
  );
  return (await files.add(target)).info;
}
