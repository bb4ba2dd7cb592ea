import type * as Binding from 'pkcs11js';
import { fromHandle, optional, type Cryptoki } from './cryptoki.js';
import { login } from './pins.js';
import { BridgeError, returnCode, type Attempt, type KeyUse, type Mechanism } from './protocol.js';

// Enough for RSA-16384. Asking for the length first would cost some cards a second PIN entry.
const OUTPUT_BYTES = 2048;

const INIT_FUNCTIONS = { sign: 'C_SignInit', decrypt: 'C_DecryptInit', verify: 'C_VerifyInit' } as const;

const TRY_ANOTHER_MECHANISM = [
  'CKR_MECHANISM_INVALID',
  'CKR_MECHANISM_PARAM_INVALID',
  'CKR_KEY_TYPE_INCONSISTENT',
  'CKR_FUNCTION_NOT_SUPPORTED',
  'CKR_ARGUMENTS_BAD',
];

export function useKey(cryptoki: Cryptoki, use: KeyUse): Uint8Array {
  const { api, ck } = cryptoki;
  const session = fromHandle(use.session);
  const attempt = begin(cryptoki, use);
  const data = Buffer.from(attempt.data);
  // PKCS#11, CKA_ALWAYS_AUTHENTICATE: the context-specific login comes straight after the operation's Init.
  if (use.contextPin !== undefined) login(cryptoki, session, ck.CKU_CONTEXT_SPECIFIC, use.contextPin);
  if (use.operation === 'verify') {
    if (api.C_Verify(session, data, Buffer.from(attempt.signature ?? []))) return new Uint8Array();
    throw new BridgeError({ kind: 'pkcs11', call: 'C_Verify', code: 'CKR_SIGNATURE_INVALID' });
  }
  const output = Buffer.alloc(OUTPUT_BYTES);
  return Uint8Array.from(
    use.operation === 'sign' ? api.C_Sign(session, data, output) : api.C_Decrypt(session, data, output),
  );
}

/** Starts the operation with the first mechanism that the token takes. No PIN is involved yet. */
function begin(cryptoki: Cryptoki, { operation, slot, session, key, attempts }: KeyUse): Attempt {
  const { api } = cryptoki;
  const call = INIT_FUNCTIONS[operation];
  // The list only sets the order: modules leave out mechanisms that work, and C_GetMechanismInfo is less reliable still.
  const listed = (attempts.length > 1 && optional(() => api.C_GetMechanismList(fromHandle(slot)))) || [];
  const rank = ({ mechanism }: Attempt): number => (listed.includes(constant(cryptoki, mechanism.name)) ? 0 : 1);
  for (const attempt of attempts.toSorted((a, b) => rank(a) - rank(b))) {
    try {
      api[call](fromHandle(session), encode(cryptoki, attempt.mechanism), fromHandle(key));
      return attempt;
    } catch (error) {
      if (!TRY_ANOTHER_MECHANISM.includes(returnCode(error) ?? '')) throw error;
    }
  }
  throw new BridgeError({ kind: 'pkcs11', call, code: 'CKR_MECHANISM_INVALID' });
}

function encode(cryptoki: Cryptoki, { name, parameters }: Mechanism): Binding.Mechanism {
  const { ck } = cryptoki;
  const mechanism = constant(cryptoki, name);
  if (!parameters) return { mechanism };
  if (parameters.kind === 'ed448') return { mechanism, parameter: plainEddsaParameters() };
  const hashes = { hashAlg: constant(cryptoki, parameters.hash), mgf: constant(cryptoki, parameters.mgf) };
  if (parameters.kind === 'pss') {
    const parameter: Binding.RsaPSS = { type: ck.CK_PARAMS_RSA_PSS, ...hashes, saltLen: parameters.saltLength };
    return { mechanism, parameter };
  }
  const CKZ_DATA_SPECIFIED = 1;
  const parameter: Binding.RsaOAEP = { type: ck.CK_PARAMS_RSA_OAEP, ...hashes, source: CKZ_DATA_SPECIFIED };
  if (parameters.label?.length) parameter.sourceData = Buffer.from(parameters.label);
  return { mechanism, parameter };
}

/** CK_EDDSA_PARAMS with no prehash and no context, which version 3.0 requires for Ed448. Windows packs it. */
function plainEddsaParameters(): Buffer {
  const pointer = ['ia32', 'arm'].includes(process.arch) ? 4 : 8;
  return Buffer.alloc(process.platform === 'win32' ? 1 + 4 + pointer : 3 * pointer);
}

function constant({ ck }: Cryptoki, name: string): number {
  const value: unknown = Reflect.get(ck, name);
  if (typeof value !== 'number') throw new Error(`${name} is not a PKCS#11 constant.`);
  return value;
}
