import { open } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { hasCode, SealwrightError } from '../../common/errors.js';
import { message, type Message } from '../../messages/message.js';

/** Each processor by Node's name, with its number in ELF, PE and Mach-O headers. */
const PROCESSORS = [
  { arch: 'x64', name: message('cards.processor.x64'), elf: 62, pe: 0x8664, machO: 0x01000007 },
  { arch: 'ia32', name: message('cards.processor.ia32'), elf: 3, pe: 0x14c, machO: 7 },
  { arch: 'arm64', name: message('cards.processor.arm64'), elf: 183, pe: 0xaa64, machO: 0x0100000c },
  { arch: 'arm', name: message('cards.processor.arm'), elf: 40, pe: 0x1c4, machO: 12 },
] as const;

const SYSTEMS = { elf: 'Linux', pe: 'Windows', machO: 'macOS' } as const;
const HEADER_BYTES = 4096;

interface Target {
  readonly format: keyof typeof SYSTEMS;
  readonly machines: readonly number[];
}

/** Why a module did not load, where its file shows it. The system's loader says "no such file" for another CPU's. */
export async function explainLoadFailure(path: string): Promise<SealwrightError | undefined> {
  const header = Buffer.alloc(HEADER_BYTES);
  try {
    const file = await open(path);
    await file.read(header, 0, header.length, 0).finally(() => file.close());
  } catch (cause) {
    if (!hasCode(cause, 'ENOENT', 'ENOTDIR') || !isAbsolute(path)) return undefined;
    return new SealwrightError('ERR_MODULE_NOT_FOUND', message('cards.module.not-found', { path }), { cause });
  }
  const target = readTarget(header);
  if (!target) return undefined;
  const format = process.platform === 'win32' ? 'pe' : process.platform === 'darwin' ? 'machO' : 'elf';
  if (target.format !== format) {
    return mismatch(
      message('cards.module.other-system', { path, builtFor: SYSTEMS[target.format], needed: SYSTEMS[format] }),
    );
  }
  const ours = PROCESSORS.find(({ arch }) => arch === process.arch);
  if (!ours || target.machines.includes(ours[format])) return undefined;
  return mismatch(message('cards.module.other-processor', { path, builtFor: processorsOf(target), needed: ours.name }));
}

const mismatch = (reason: Message): SealwrightError => new SealwrightError('ERR_MODULE_ARCHITECTURE', reason);

function processorsOf({ format, machines: [machine, ...rest] }: Target): Message {
  const first = PROCESSORS.find((row) => row[format] === machine)?.name ?? message('cards.processor.other');
  if (rest.length === 0) return first;
  return message('cards.processor.several', { first, rest: processorsOf({ format, machines: rest }) });
}

function readTarget(header: Buffer): Target | undefined {
  const magic = header.readUInt32BE(0);
  if (magic === 0x7f454c46) {
    return { format: 'elf', machines: [header[5] === 2 ? header.readUInt16BE(18) : header.readUInt16LE(18)] };
  }
  if (magic === 0xcffaedfe || magic === 0xcefaedfe) return { format: 'machO', machines: [header.readUInt32LE(4)] };
  if (magic === 0xcafebabe) {
    const length = Math.min(header.readUInt32BE(4), 8);
    return { format: 'machO', machines: Array.from({ length }, (_, index) => header.readUInt32BE(8 + 20 * index)) };
  }
  const pe = header.readUInt32LE(0x3c);
  if (header.toString('latin1', 0, 2) !== 'MZ' || pe + 6 > header.length) return undefined;
  return { format: 'pe', machines: [header.readUInt16LE(pe + 4)] };
}
