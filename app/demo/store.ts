import { join } from 'node:path';
import { fromBase64, toBase64 } from '../common/bytes.js';
import { stateFolder } from '../common/home.js';
import { readStored, updateStored, type StoredFormat } from '../common/stored-file.js';
import { inEnglish } from '../messages/words.js';
import { Certificate } from '../pki/certificate.js';
import { ROLES, type Authority, type Credential, type Role } from './authority.js';

type StoredAuthority = { readonly id: string } & Record<Role, { readonly certificate: string; readonly pkcs8: string }>;

/** The newest first. Earlier ones stay, so that what they signed can still be checked and extended. */
const FORMAT: StoredFormat<{ readonly authorities: readonly StoredAuthority[] }> = {
  version: 1,
  empty: { authorities: [] },
  parse: (json) => ({ authorities: (json.authorities as StoredAuthority[]).map(fromStored).map(toStored) }),
};

export const demoFolder = (home: string | undefined): string => join(stateFolder(home), 'demo');
const storePath = (home: string | undefined): string => join(demoFolder(home), 'authorities.json');

/** Sets a damaged file aside, and says so. */
export async function repairStore(home: string | undefined): Promise<string | undefined> {
  const { notice } = await readStored(storePath(home), FORMAT);
  return notice && inEnglish(notice);
}

export async function readAuthorities(home: string | undefined): Promise<Authority[]> {
  return (await readStored(storePath(home), FORMAT)).value.authorities.map(fromStored);
}

/** Makes one at first use and when the last has expired. Two copies that start at once get the same. */
export async function currentAuthority(home: string | undefined): Promise<Authority> {
  const now = new Date();
  const isCurrent = (authority: Authority): boolean =>
    ROLES.every((role) => authority[role].certificate.isValidAt(now));
  const existing = (await readAuthorities(home)).find(isCurrent);
  if (existing) return existing;
  const { value } = await updateStored(storePath(home), FORMAT, async ({ authorities }) => {
    if (authorities.map(fromStored).some(isCurrent)) return { authorities };
    const { createAuthority } = await import('./issue.js');
    return { authorities: [toStored(await createAuthority(now)), ...authorities] };
  });
  return value.authorities.map(fromStored).find(isCurrent)!;
}

function byRole<T>(make: (role: Role) => T): Record<Role, T> {
  return Object.fromEntries(ROLES.map((role) => [role, make(role)])) as Record<Role, T>;
}

function fromStored(stored: StoredAuthority): Authority {
  const credential = (role: Role): Credential => ({
    certificate: Certificate.fromDer(fromBase64(stored[role].certificate)),
    pkcs8: fromBase64(stored[role].pkcs8),
  });
  return { id: stored.id, ...byRole(credential) };
}

function toStored(authority: Authority): StoredAuthority {
  const encoded = ({ certificate, pkcs8 }: Credential): StoredAuthority[Role] => ({
    certificate: toBase64(certificate.der),
    pkcs8: toBase64(pkcs8),
  });
  return { id: authority.id, ...byRole((role) => encoded(authority[role])) };
}
