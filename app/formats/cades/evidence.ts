/** The certificates, CRLs and OCSP responses of a SignedData and of its signers' attributes. */
import { ATTRIBUTE, valuesOf } from '../../cms/attributes.js';
import { plainItems, splitSignedData, type Envelope } from '../../cms/signed-data.js';
import { readSignerInfo, unlessMalformed, type SignerInfo } from '../../cms/signer-info.js';
import type { Bytes } from '../../common/bytes.js';
import type { Der } from '../../common/der.js';
import { hasCode } from '../../common/errors.js';
import { Certificate, distinct } from '../../pki/certificate.js';
import { Crl } from '../../pki/revocation/crl.js';
import { readOcspResponse, type OcspResponse } from '../../pki/revocation/ocsp-response.js';
import type { EmbeddedEvidence, Part, StatedDigest, Timestamp } from '../../signature/model.js';
import { readOtherHash } from './signer.js';

export interface CadesEvidence extends EmbeddedEvidence {
  /** How many values could not be read. */
  readonly unreadable: number;
}

type PartOf = (thing: unknown) => Part;

class Collection {
  readonly certificates: Certificate[];
  readonly crls: Crl[];
  readonly ocspResponses: OcspResponse[];
  readonly parts: Map<Bytes, Part>;
  readonly references = undefined;
  unreadable: number;

  constructor(start?: CadesEvidence) {
    this.certificates = [...(start?.certificates ?? [])];
    this.crls = [...(start?.crls ?? [])];
    this.ocspResponses = [...(start?.ocspResponses ?? [])];
    this.parts = new Map(start?.parts);
    this.unreadable = start?.unreadable ?? 0;
  }

  async addEnvelope({ certificates, revocations }: Envelope, partOf: PartOf): Promise<void> {
    await this.#addCertificates(() => plainItems(certificates));
    for (const item of revocations) {
      // RFC 5940: a response follows the identifier of its format.
      if (item.contextTag === 1) await this.#addResponses(() => [item.child(1)], partOf(item));
      else await this.#addCrls(() => [item], partOf(item));
    }
  }

  async addUnsignedValues({ unsigned }: SignerInfo, partOf: PartOf): Promise<void> {
    for (const value of valuesOf(unsigned, ATTRIBUTE.certificateValues)) {
      await this.#addCertificates(() => value.children());
    }
    for (const value of valuesOf(unsigned, ATTRIBUTE.revocationValues)) await this.addRevocations(value, partOf(value));
  }

  /** CAdES's RevocationValues, or Adobe's RevocationInfoArchival, which has the same shape. */
  async addRevocations(values: Der, part: Part): Promise<void> {
    await this.#addCrls(() => listTagged(values, 0), part);
    await this.#addResponses(() => listTagged(values, 1), part);
  }

  #addCertificates(find: () => readonly Der[]): Promise<void> {
    return this.#add(this.certificates, Certificate.fromDer, find);
  }

  #addCrls(find: () => readonly Der[], part: Part): Promise<void> {
    return this.#add(this.crls, Crl.fromDer, find, part);
  }

  #addResponses(find: () => readonly Der[], part: Part): Promise<void> {
    return this.#add(this.ocspResponses, readOcspResponse, find, part);
  }

  async #add<T extends { der: Bytes }>(
    into: T[],
    read: (der: Bytes) => T | Promise<T>,
    find: () => readonly Der[],
    part?: Part,
  ): Promise<void> {
    const elements = unlessMalformed(find);
    if (!elements) this.unreadable += 1;
    for (const { raw } of elements ?? []) {
      try {
        const item = await read(raw);
        into.push(item);
        if (part !== undefined && !this.parts.has(item.der)) this.parts.set(item.der, part);
      } catch (error) {
        if (hasCode(error, 'ERR_LIMIT')) throw error;
        this.unreadable += 1;
      }
    }
  }
}

const listTagged = (element: Der, number: number): Der[] => element.tagged(number)?.child(0).children() ?? [];

/** What the SignedData holds for all its signers. */
export async function readSharedEvidence(envelope: Envelope, partOf: PartOf): Promise<CadesEvidence> {
  const collection = new Collection();
  await collection.addEnvelope(envelope, partOf);
  return collection;
}

/** `shared`, and what one signer's attributes and timestamps add. */
export async function readSignerEvidence(
  info: SignerInfo,
  timestamps: readonly Timestamp[],
  shared: CadesEvidence,
  partOf: PartOf,
): Promise<CadesEvidence> {
  const collection = new Collection(shared);
  // It is signed, so it is as old as the value.
  for (const value of valuesOf(info.signed, ATTRIBUTE.adobeRevocation)) {
    await collection.addRevocations(value, partOf(info));
  }
  await collection.addUnsignedValues(info, partOf);
  for (const { token, part } of timestamps) {
    if (!token) continue;
    // The older forms keep an authority's validation data in its token.
    const envelope = splitSignedData(token.der);
    await collection.addEnvelope(envelope, () => part);
    await collection.addUnsignedValues(readSignerInfo(envelope.signerInfos[0]!), () => part);
  }
  const [references] = valuesOf(info.unsigned, ATTRIBUTE.revocationReferences);
  return {
    ...collection,
    certificates: distinct(collection.certificates),
    references: references && { part: partOf(references), digests: unlessMalformed(() => digestsIn(references)) ?? [] },
  };
}

/** CompleteRevocationRefs (RFC 5126, 6.2.2). */
function digestsIn(references: Der): StatedDigest[] {
  return references.children().flatMap((reference) => {
    const ids = (number: number): Der[] => reference.tagged(number)?.child(0).child(0).children() ?? [];
    const hashes = [...ids(0).map((id) => id.child(0)), ...ids(1).flatMap((id) => id.children()[1] ?? [])];
    return hashes.map(readOtherHash);
  });
}
