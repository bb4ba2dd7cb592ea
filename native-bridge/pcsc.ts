/** Asks the system's smart-card service why there is no card. PKCS#11 shows every reason as an empty list. */
import type * as Koffi from 'koffi';
import type { ReaderState } from './protocol.js';

const SCARD_SCOPE_USER = 0;
const SCARD_STATE_UNAWARE = 0;
const SCARD_STATE_PRESENT = 0x20;
const SCARD_E_NO_READERS_AVAILABLE = 0x8010002e;
const ATR_BYTES = 36;
const NAMES_BYTES = 16_384;

/** The three systems disagree on the width of PC/SC's integers. */
const WINDOWS = { library: 'winscard.dll', dword: 'uint32_t', handle: 'uintptr_t', suffix: 'A' };
const MACOS = {
  library: '/System/Library/Frameworks/PCSC.framework/PCSC',
  dword: 'uint32_t',
  handle: 'int32_t',
  suffix: '',
};
const PCSC_LITE = { library: 'libpcsclite.so.1', dword: 'unsigned long', handle: 'long', suffix: '' };

type Call = (...args: unknown[]) => number;
type Pcsc = Record<'establish' | 'release' | 'listReaders' | 'getStatusChange', Call>;

let bound: Pcsc | undefined;

function bind(koffi: typeof Koffi): Pcsc {
  const system = process.platform === 'win32' ? WINDOWS : process.platform === 'darwin' ? MACOS : PCSC_LITE;
  const { dword, handle, suffix } = system;
  const library = koffi.load(system.library);
  koffi.struct('ReaderState', {
    name: 'void *',
    userData: 'void *',
    currentState: dword,
    eventState: dword,
    atrLength: dword,
    atr: koffi.array('uint8_t', ATR_BYTES),
  });
  const func = (signature: string): Call => library.func(`uint32_t __stdcall ${signature}`);
  return {
    establish: func(`SCardEstablishContext(${dword}, void *, void *, _Out_ ${handle} *)`),
    release: func(`SCardReleaseContext(${handle})`),
    listReaders: func(`SCardListReaders${suffix}(${handle}, void *, void *, _Inout_ ${dword} *)`),
    getStatusChange: func(`SCardGetStatusChange${suffix}(${handle}, ${dword}, _Inout_ ReaderState *, ${dword})`),
  };
}

export function readerState(koffi: typeof Koffi): ReaderState {
  try {
    bound ??= bind(koffi);
  } catch {
    // Its library comes with the service.
    return 'no-service';
  }
  const pcsc = bound;
  const context = [0];
  if (pcsc.establish(SCARD_SCOPE_USER, null, null, context) !== 0) return 'no-service';
  try {
    const names = Buffer.alloc(NAMES_BYTES);
    const status = pcsc.listReaders(context[0], null, names, [names.length]);
    if (status !== 0 && status !== SCARD_E_NO_READERS_AVAILABLE) return 'no-service';
    const readers = names.toString('latin1').split('\0').filter(Boolean);
    if (readers.length === 0) return 'no-reader';
    return readers.some((reader) => holdsCard(pcsc, context[0], reader)) ? 'unknown-card' : 'no-card';
  } finally {
    pcsc.release(context[0]);
  }
}

/** Asks without connecting, which could get in the way of a program that is using the card. */
function holdsCard(pcsc: Pcsc, context: unknown, reader: string): boolean {
  const state = { name: Buffer.from(`${reader}\0`, 'latin1'), currentState: SCARD_STATE_UNAWARE, eventState: 0 };
  const [timeoutMs, count] = [0, 1];
  const status = pcsc.getStatusChange(context, timeoutMs, state, count);
  return status === 0 && (Number(state.eventState) & SCARD_STATE_PRESENT) !== 0;
}
