import { message, type MessageId } from '../messages/message.js';
import { SealwrightError, type ErrorCode } from './errors.js';

type CauseId = Extract<MessageId, `common.io.${string}`>;

const CAUSES: Readonly<Record<string, readonly [ErrorCode, CauseId]>> = {
  ENOENT: ['ERR_FILE_NOT_FOUND', 'common.io.not-found'],
  ENOTDIR: ['ERR_FILE_NOT_FOUND', 'common.io.not-a-folder'],
  EISDIR: ['ERR_NOT_A_FILE', 'common.io.is-folder'],
  EACCES: ['ERR_FILE_ACCESS', 'common.io.denied'],
  EPERM: ['ERR_FILE_ACCESS', 'common.io.denied'],
  EROFS: ['ERR_FILE_ACCESS', 'common.io.read-only'],
  ENOSPC: ['ERR_DISK_FULL', 'common.io.disk-full'],
  EDQUOT: ['ERR_DISK_FULL', 'common.io.quota'],
  EFBIG: ['ERR_DISK_FULL', 'common.io.too-large'],
  EEXIST: ['ERR_OUTPUT_EXISTS', 'common.io.exists'],
};

/** Names the cause of a failed system call; any other error passes through. */
export function fileError(action: 'read' | 'write', path: string, cause: unknown): unknown {
  if (!(cause instanceof Error && 'syscall' in cause && 'code' in cause)) return cause;
  const [code, id] = CAUSES[String(cause.code)] ?? ['ERR_FILE_IO', 'common.io.other'];
  const text =
    id === 'common.io.other' ? message(id, { action, path, reason: cause.message }) : message(id, { action, path });
  return new SealwrightError(code, text, { cause });
}

/** Runs `work`, and names the cause when one of its system calls fails. */
export async function onFile<T>(action: 'read' | 'write', path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw fileError(action, path, error);
  }
}
