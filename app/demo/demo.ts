/** The demo as a user opens it: its identities, its root and a document to sign. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../common/atomic-write.js';
import { utf8, type Bytes } from '../common/bytes.js';
import type { Identity } from '../keys/identity.js';
import { softwareIdentity } from '../keys/software-identity.js';
import type { Certificate } from '../pki/certificate.js';
import { readPkcs8 } from '../webcrypto/formats/pkcs8.js';
import { DEMO_TSA_URL } from './addresses.js';
import type { Credential } from './authority.js';
import { currentAuthority, demoFolder, readAuthorities, repairStore } from './store.js';

/** All that is needed to try signing. None of it has legal value. */
export interface Demo {
  /** Trusted only where it is passed as an anchor. */
  readonly root: Certificate;
  /** A PEM file of the root and any that it has replaced, for `trust` or `--trust`. */
  readonly rootFile: string;
  readonly signing: Identity;
  readonly authentication: Identity;
  readonly sample: { readonly name: string; readonly bytes: Bytes };
  /** Answered inside Sealwright, with no network. */
  readonly tsaUrl: string;
  /** Says that the stored CA was damaged and has been set aside. */
  readonly notice?: string;
}

/**
 * Opens this user's demo CA, making it at first use in the state folder `home`.
 *
 * @example
 * const demo = await openDemo();
 * const options = { tsa: demo.tsaUrl, trust: [demo.rootFile], output: 'signed.xml' };
 * await sign(demo.sample, { signer: createSigner(demo.signing), level: 'LTA', ...options });
 */
export async function openDemo(home?: string): Promise<Demo> {
  const notice = await repairStore(home);
  const authority = await currentAuthority(home);
  const root = authority.root.certificate;
  const identity = async ({ certificate, pkcs8 }: Credential): Promise<Identity> =>
    softwareIdentity({ source: 'demo', key: await readPkcs8(pkcs8), certificate, certificates: [root] });
  return {
    root,
    rootFile: await publishRoots(home),
    signing: await identity(authority.signing),
    authentication: await identity(authority.authentication),
    sample: { name: SAMPLE_NAME, bytes: utf8(SAMPLE_CONTRACT) },
    tsaUrl: DEMO_TSA_URL,
    ...(notice && { notice }),
  };
}

async function publishRoots(home: string | undefined): Promise<string> {
  const path = join(demoFolder(home), 'root.pem');
  const pem = (await readAuthorities(home)).map(({ root }) => root.certificate.toPem()).join('');
  if ((await readFile(path, 'utf8').catch(() => '')) !== pem) await writeAtomically(path, pem, { overwrite: true });
  return path;
}

const SAMPLE_NAME = 'sample-contract.xml';

// oxlint-disable-next-line sealwright/sentences -- the content of a file
const SAMPLE_CONTRACT = `<?xml version="1.0" encoding="UTF-8"?>
<Contract xmlns="urn:sealwright:demo:contract" number="SAMPLE-001">
  <Title>Agreement for translation services</Title>
  <Notice>This is a sample for trying Sealwright. It binds nobody and has no legal value.</Notice>
  <Parties>
    <Party role="client">The Client</Party>
    <Party role="provider">The Provider</Party>
  </Parties>
  <Clauses>
    <Clause number="1" heading="Work">The Provider translates the Client's annual report into French and German.</Clause>
    <Clause number="2" heading="Delivery">The translations are due 30 days after both parties have signed.</Clause>
    <Clause number="3" heading="Payment">The Client pays the fee within 14 days of delivery.</Clause>
    <Clause number="4" heading="Changes">A change to this agreement counts only if both parties sign it.</Clause>
  </Clauses>
  <Fee currency="EUR">4800.00</Fee>
</Contract>
`;
