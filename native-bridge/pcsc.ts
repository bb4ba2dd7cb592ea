/** Asks the system's smart-card service why there is no card. PKCS#11 shows every reason as an empty list. */
import type * as Koffi from 'koffi';
import type { ReaderState } from './protocol.js';

const SCARD_SCOPE_USER = 0;
const SCARD_SHARE_SHARED = 2;
const SCARD_PROTOCOL_T0_OR_T1 = 3;
const SCARD_LEAVE_CARD = 0;
const SCARD_E_NO_SMARTCARD = 0x8010000c;
const SCARD_E_NO_READERS_AVAILABLE = 0x8010002e;
const SCARD_W_REMOVED_CARD = 0x80100069;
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
type Pcsc = Record<'establish' | 'release' | 'listReaders' | 'connect' | 'disconnect', Call>;

let bound: Pcsc | undefined;

function bind(koffi: typeof Koffi): Pcsc {
  const system = process.platform === 'win32' ? WINDOWS : process.platform === 'darwin' ? MACOS : PCSC_LITE;
  const { dword, handle, suffix } = system;
  const library = koffi.load(system.library);
  const func = (signature: string): Call => library.func(`uint32_t __stdcall ${signature}`);
  return {
    establish: func(`SCardEstablishContext(${dword}, void *, void *, _Out_ ${handle} *)`),
    release: func(`SCardReleaseContext(${handle})`),
    listReaders: func(`SCardListReaders${suffix}(${handle}, void *, void *, _Inout_ ${dword} *)`),
    connect: func(`SCardConnect${suffix}(${handle}, void *, ${dword}, ${dword}, _Out_ ${handle} *, _Out_ ${dword} *)`),
    disconnect: func(`SCardDisconnect(${handle}, ${dword})`),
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

/** A shared connection that sends the card nothing, and leaves it as it was. */
function holdsCard(pcsc: Pcsc, context: unknown, reader: string): boolean {
  const card = [0];
  const name = Buffer.from(`${reader}\0`, 'latin1');
  const status = pcsc.connect(context, name, SCARD_SHARE_SHARED, SCARD_PROTOCOL_T0_OR_T1, card, [0]);
  if (status === 0) pcsc.disconnect(card[0], SCARD_LEAVE_CARD);
  return status !== SCARD_E_NO_SMARTCARD && status !== SCARD_W_REMOVED_CARD;
}
