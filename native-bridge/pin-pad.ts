/** A PIN pad wants a null pointer for the PIN, which pkcs11js cannot pass, so koffi does. */
import { endianness } from 'node:os';
import type * as Koffi from 'koffi';

/** Calls with a null pointer and a zero length for each PIN. */
export interface PinPadCalls {
  C_Login(session: Buffer, userType: number): number;
  C_InitPIN(session: Buffer): number;
  C_SetPIN(session: Buffer): number;
}

/** Places in CK_FUNCTION_LIST, after its version. Many modules export nothing but C_GetFunctionList. */
const FUNCTION_INDEX = { C_InitPIN: 10, C_SetPIN: 11, C_Login: 18 } as const;

const STACK_BYTES = 8 * 1024 * 1024;

/** `path` is already loaded, so the system hands koffi the same instance, with its sessions. */
export function bindPinPadCalls(koffi: typeof Koffi, path: string): PinPadCalls {
  // koffi calls on a stack of its own, and a vendor's whole PIN dialog may run there.
  koffi.config({ ...koffi.config(), sync_stack_size: STACK_BYTES });
  const getFunctionList = koffi.load(path).func('unsigned long C_GetFunctionList(_Out_ void **list)');
  const [list, again] = [[null], [null]];
  const failed = [list, again].some((each) => Number(getFunctionList(each)) !== 0 || !each[0]);
  // p11-kit's proxy makes a new instance for each caller, which would know none of pkcs11js's sessions.
  if (failed || koffi.address(list[0]) !== koffi.address(again[0])) throw new Error('No shared function list.');
  const pointerBytes = koffi.sizeof('void *');
  // The two bytes of the version are padded to a pointer's size, except on Windows, which packs its structures.
  const first = process.platform === 'win32' ? 2 : pointerBytes;

  const call = (name: keyof typeof FUNCTION_INDEX, session: Buffer, ...rest: (number | null)[]): number => {
    const address = koffi.decode(list[0], first + FUNCTION_INDEX[name] * pointerBytes, 'void *');
    const types = rest.map((argument) => (argument === null ? 'void *' : 'unsigned long'));
    const prototype = koffi.proto('unsigned long', ['unsigned long', ...types]);
    return Number(koffi.call(address, prototype, handleValue(session), ...rest));
  };
  return {
    C_Login: (session, userType) => call('C_Login', session, userType, null, 0),
    C_InitPIN: (session) => call('C_InitPIN', session, null, 0),
    C_SetPIN: (session) => call('C_SetPIN', session, null, 0, null, 0),
  };
}

/** pkcs11js holds a handle as the bytes of its CK_ULONG. */
function handleValue(handle: Buffer): bigint {
  const bigEndian = endianness() === 'LE' ? Buffer.from(handle).reverse() : handle;
  return BigInt(`0x${bigEndian.toString('hex')}`);
}
