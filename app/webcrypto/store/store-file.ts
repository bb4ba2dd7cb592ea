import { SealwrightError } from '../../common/errors.js';
import { readStored, updateStored, type StoredFormat } from '../../common/stored-file.js';
import { message, type Message } from '../../messages/message.js';

export interface ProtectedSecret {
  /** A protector's `kind`. */
  readonly protector: string;
  /** Base64, as is `sealed`. */
  readonly value: string;
}

interface StoreContent {
  readonly systemKey: ProtectedSecret | null;
  readonly keys: readonly { readonly name: string; readonly sealed: string }[];
}

function texts<Field extends string>(json: unknown, ...fields: Field[]): Record<Field, string> {
  const entries = fields.map((field) => [field, (json as Record<Field, unknown>)[field]]);
  if (entries.some(([, value]) => typeof value !== 'string')) throw new TypeError('A field is missing.');
  return Object.fromEntries(entries) as Record<Field, string>;
}

const FORMAT: StoredFormat<StoreContent> = {
  version: 1,
  empty: { systemKey: null, keys: [] },
  parse: ({ systemKey, keys }) => ({
    systemKey: systemKey === null ? null : texts(systemKey, 'protector', 'value'),
    keys: (keys as unknown[]).map((key) => texts(key, 'name', 'sealed')),
  }),
};

/** Losing keys is reported as an error, once; after that the store starts empty. */
function checked({ value, notice }: { value: StoreContent; notice?: Message }): StoreContent {
  if (notice) throw new SealwrightError('ERR_KEY_STORE_DAMAGED', message('webcrypto.store.set-aside', { notice }));
  return value;
}

export const readStore = async (path: string): Promise<StoreContent> => checked(await readStored(path, FORMAT));

export async function changeStore(path: string, change: (now: StoreContent) => StoreContent): Promise<StoreContent> {
  return checked(await updateStored(path, FORMAT, change));
}
