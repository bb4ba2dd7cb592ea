import { readFile } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { SealwrightError } from '../common/errors.js';
import { fileError } from '../common/file-errors.js';
import { printable } from '../common/text.js';
import { message, type Message } from '../messages/message.js';

/** A secret from the environment, which is cleared of it so that a vendor's module does not inherit it. */
export function takeFromEnvironment(name: string): string | undefined {
  const value = process.env[name];
  delete process.env[name];
  return value;
}

/** The password or PIN that was given in advance, if any. */
export async function givenSecret(
  file: string | undefined,
  variable: string = 'SEALWRIGHT_SECRET',
): Promise<string | undefined> {
  const fromEnvironment = takeFromEnvironment(variable);
  if (file === undefined) return fromEnvironment;
  const bytes = await (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error: unknown) => {
    throw fileError('read', file, error);
  });
  // An editor's byte-order mark and final line end are not part of the secret: sending them would spend a PIN try.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/[\r\n]+$/, '');
  } catch (cause) {
    throw new SealwrightError('ERR_USAGE', message('cli.usage.secret-encoding', { file }), { cause });
  }
}

/** `noTerminal` says how else to give the secret. */
export function askSecret(prompt: string, noTerminal: Message): Promise<string> {
  if (!process.stdin.isTTY) throw new SealwrightError('ERR_PASSWORD_REQUIRED', noTerminal);
  return ask(prompt, { hidden: true });
}

export function ask(what: string, { hidden }: { hidden: boolean }): Promise<string> {
  const output = hidden ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stderr;
  const prompt = `${printable(what)}: `;
  const reader = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  if (hidden) process.stderr.write(prompt);
  return new Promise<string>((resolve, reject) => {
    reader.question(prompt, resolve);
    reader.on('SIGINT', () => reader.close());
    reader.on('close', () => reject(new SealwrightError('ERR_CANCELLED', message('common.cancelled'))));
  }).finally(() => {
    reader.close();
    if (hidden) process.stderr.write('\n');
  });
}
