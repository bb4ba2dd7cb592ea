/** The bytes of a PDF, read in pieces, and the account of the work done on them. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { asBuffer } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import { fileError } from '../common/file-errors.js';
import { LIMITS, limitError } from '../common/limits.js';
import type { Source } from '../common/source.js';
import { message } from '../messages/message.js';

const BLOCK_BYTES = 16 * 1024;
const BLOCKS_KEPT = 256;
const PIECE_BYTES = 1024 * 1024;
const SMALLEST_BUDGETED_SIZE = 8 * 1024 * 1024;

/** What things cost, where parsing one byte costs 1. */
export const COST = { value: 24, block: 2_000, copiedByte: 1 / 8, error: 3_000, decryption: 1_000 } as const;

export class Budget {
  #left: number;

  constructor(fileSize: number) {
    this.#left = LIMITS.pdfWork.max * Math.max(fileSize, SMALLEST_BUDGETED_SIZE);
  }

  charge(cost: number): void {
    this.#left -= cost;
    if (this.#left < 0) throw limitError('pdfWork');
  }
}

export interface Block {
  readonly start: number;
  readonly bytes: Buffer;
}

export interface PdfInput {
  readonly size: number;
  readonly budget: Budget;
  /** Some bytes that include the one at `position`. */
  blockAt(position: number): Block;
  /** Cut off at the end of the input. */
  read(start: number, end: number): Buffer;
  /** Each piece is valid until the next one, and repeats `overlap` bytes of the one before. */
  pieces(start: number, end: number, overlap?: number): Iterable<Block>;
}

export function memoryInput(content: Uint8Array, budget: Budget): PdfInput {
  const bytes = asBuffer(content);
  const whole = { start: 0, bytes };
  return {
    size: bytes.length,
    budget,
    blockAt: () => whole,
    read: (start, end) => bytes.subarray(start, end),
    *pieces(start, end, overlap = 0) {
      for (let at = start; at < end; at += PIECE_BYTES) {
        yield { start: at, bytes: bytes.subarray(at, Math.min(at + PIECE_BYTES + overlap, end)) };
      }
    },
  };
}

/** Opens the file for each read, so that nothing has to be closed, and refuses a file that has changed meanwhile. */
function positionedReader(path: string, size: number): (target: Buffer, position: number) => Buffer {
  let firstSeen: string | undefined;
  return (target, position) => {
    let file: number | undefined;
    try {
      file = openSync(path, 'r');
      const stats = fstatSync(file);
      const seen = `${stats.ino} ${stats.mtimeMs}`;
      firstSeen ??= seen;
      const isUnchanged = seen === firstSeen && stats.size === size;
      for (let filled = 0; filled < target.length;) {
        const count = isUnchanged ? readSync(file, target, filled, target.length - filled, position + filled) : 0;
        if (count === 0) throw new SealwrightError('ERR_FILE_CHANGED', message('pdf.file-changed', { path }));
        filled += count;
      }
      return target;
    } catch (error) {
      throw error instanceof SealwrightError ? error : fileError('read', path, error);
    } finally {
      if (file !== undefined) closeSync(file);
    }
  };
}

function fileInput(path: string, size: number, budget: Budget): PdfInput {
  const fill = positionedReader(path, size);
  const blocks = new Map<number, Block>();

  function blockAt(position: number): Block {
    const start = position - (position % BLOCK_BYTES);
    const known = blocks.get(start);
    if (known) return known;
    budget.charge(COST.block);
    if (blocks.size === BLOCKS_KEPT) blocks.delete(blocks.keys().next().value!);
    const block = { start, bytes: fill(Buffer.allocUnsafe(Math.min(BLOCK_BYTES, size - start)), start) };
    blocks.set(start, block);
    return block;
  }

  function read(start: number, wantedEnd: number): Buffer {
    const end = Math.min(wantedEnd, size);
    if (start >= end) return Buffer.alloc(0);
    const block = blockAt(start);
    if (end <= block.start + block.bytes.length) return block.bytes.subarray(start - block.start, end - block.start);
    return fill(Buffer.allocUnsafe(end - start), start);
  }

  function* pieces(start: number, end: number, overlap: number = 0): Iterable<Block> {
    // A search mostly ends near its start, so the first piece is a small one.
    const second = start + BLOCK_BYTES;
    yield { start, bytes: read(start, Math.min(second + overlap, end)) };
    if (second >= end) return;
    const buffer = Buffer.allocUnsafe(Math.min(PIECE_BYTES + overlap, end - second));
    for (let at = second; at < end; at += PIECE_BYTES)
      yield { start: at, bytes: fill(buffer.subarray(0, end - at), at) };
  }

  return { size, budget, blockAt, read, pieces };
}

export async function openInput(source: Source): Promise<PdfInput> {
  const budget = new Budget(source.size);
  return source.path ? fileInput(source.path, source.size, budget) : memoryInput(await source.read('pdfBytes'), budget);
}

/** Where `word` stands between `start` and `end`, in order. */
export function* occurrences(input: PdfInput, word: string, start: number, end: number): Generator<number, undefined> {
  for (const piece of input.pieces(start, end, word.length - 1)) {
    let searched = 0;
    for (let at = piece.bytes.indexOf(word); at >= 0; at = piece.bytes.indexOf(word, at + 1)) {
      input.budget.charge(COST.value + (at - searched) * COST.copiedByte);
      searched = at;
      yield piece.start + at;
    }
    input.budget.charge((piece.bytes.length - searched) * COST.copiedByte);
  }
}
