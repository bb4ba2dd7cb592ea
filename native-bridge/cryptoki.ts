import type * as Koffi from 'koffi';
import type * as Binding from 'pkcs11js';
import { bindPinPadCalls, type PinPadCalls } from './pin-pad.js';
import { BridgeError, returnCode, type Handle } from './protocol.js';

/** A loaded module: its functions, and the standard's constants by name. */
export interface Cryptoki {
  readonly api: Binding.PKCS11;
  readonly ck: typeof Binding & typeof ADDED_IN_V3;
  readonly initString: string | undefined;
  /** Undefined without koffi. A reader's pad then counts as absent, and the PIN is typed. */
  readonly pinPad: PinPadCalls | undefined;
}

/** Both are optional packages. */
export interface Bindings {
  readonly binding: typeof Binding | Error;
  readonly koffi: typeof Koffi | undefined;
}

// pkcs11js has the constants of version 2.40 only.
const ADDED_IN_V3 = { CKK_EC_EDWARDS: 0x40, CKM_EC_EDWARDS_KEY_PAIR_GEN: 0x1055, CKM_EDDSA: 0x1057 };

export const toHandle = (bytes: Buffer): Handle => bytes.toString('hex');
export const fromHandle = (handle: Handle): Buffer => Buffer.from(handle, 'hex');

export async function importBindings(): Promise<Bindings> {
  const [binding, koffi] = await Promise.all([
    import('pkcs11js').then(
      (module) => module.default,
      (error: Error) => error,
    ),
    import('koffi').catch(() => undefined),
  ]);
  return { binding, koffi };
}

export function loadModule({ binding, koffi }: Bindings, path: string, initString: string | undefined): Cryptoki {
  if (binding instanceof Error) throw new BridgeError({ kind: 'unavailable', detail: binding.message });
  const api = new binding.PKCS11();
  try {
    api.load(path);
  } catch (error) {
    throw new BridgeError({ kind: 'load', detail: (error as Error).message });
  }
  const pinPad = koffi && tryToBind(koffi, path);
  const cryptoki = { api: namingFailures(api, binding), ck: { ...binding, ...ADDED_IN_V3 }, initString, pinPad };
  initialize(cryptoki);
  return cryptoki;
}

function tryToBind(koffi: typeof Koffi, path: string): PinPadCalls | undefined {
  try {
    return bindPinPadCalls(koffi, path);
  } catch {
    return undefined;
  }
}

export function initialize({ api, ck, initString }: Cryptoki): void {
  // pkcs11js 2.1.7 drops the string's last character.
  const settings = initString === undefined ? {} : { libraryParameters: `${initString} ` };
  try {
    // Some modules run threads of their own, and refuse to start unless they may lock.
    api.C_Initialize({ flags: ck.CKF_OS_LOCKING_OK, ...settings });
  } catch (error) {
    if (returnCode(error) === 'CKR_CANT_LOCK') api.C_Initialize({ flags: 0, ...settings });
    else if (returnCode(error) !== 'CKR_CRYPTOKI_ALREADY_INITIALIZED') throw error;
  }
}

/** The result of a call that a module may refuse without harm. */
export function optional<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (returnCode(error) === undefined) throw error;
    return undefined;
  }
}

export function findObjects({ api }: Cryptoki, session: Buffer, template: Binding.Template): Buffer[] {
  api.C_FindObjectsInit(session, template);
  try {
    const objects: Buffer[] = [];
    // A short batch is not the end: only an empty one is.
    for (let batch; (batch = api.C_FindObjects(session, 64)).length > 0;) objects.push(...batch);
    return objects;
  } finally {
    optional(() => api.C_FindObjectsFinal(session));
  }
}

/** Makes each function's error carry the function's name and its return code. */
function namingFailures(api: Binding.PKCS11, binding: typeof Binding): Binding.PKCS11 {
  return new Proxy(api, {
    get:
      (target, call: string) =>
      (...args: unknown[]): unknown => {
        try {
          return Reflect.apply(Reflect.get(target, call), target, args);
        } catch (error) {
          const [, name, value] = /^(CKR_\w+)(?::(\d+))?/.exec((error as Error).message) ?? [];
          if (!name) throw error;
          const number = error instanceof binding.Pkcs11Error ? error.code : Number(value);
          const code = name === 'CKR_VENDOR_DEFINED' ? `0x${number.toString(16)}` : name;
          throw new BridgeError({ kind: 'pkcs11', call, code });
        }
      },
  });
}
