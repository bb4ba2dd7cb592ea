import { Der, TAG } from '../common/der.js';
import { reasonOf, SealwrightError } from '../common/errors.js';
import { message } from '../messages/message.js';
import { Certificate } from './certificate.js';
import type { EvidenceItems } from './evidence.js';
import { readBlocks } from './pem.js';
import { Crl } from './revocation/crl.js';
import { readOcspResponse, type OcspResponse } from './revocation/ocsp-response.js';
import { isContentInfo, readBundle } from './x509/signed-data.js';

/** What a PEM, DER or PKCS#7 file holds, told by content; at least one item, or ERR_EVIDENCE_MALFORMED. */
export async function readEvidence(bytes: Uint8Array): Promise<Required<EvidenceItems>> {
  const items = { certificates: [] as Certificate[], crls: [] as Crl[], ocspResponses: [] as OcspResponse[] };
  const blocks = readBlocks(bytes).filter(({ label }) => !label || /CERTIFICATE$|CRL|OCSP RESP|PKCS|CMS/.test(label));

  if (blocks.length === 0) throw new SealwrightError('ERR_EVIDENCE_MALFORMED', message('pki.evidence.none'));
  try {
    for (const { der } of blocks) {
      const element = new Der(der);
      const kind = kindOf(element);
      if (kind === 'ocsp') items.ocspResponses.push(await readOcspResponse(der));
      else if (kind === 'crl') items.crls.push(Crl.fromDer(der));
      else if (kind === 'certificate') items.certificates.push(Certificate.fromDer(der));
      else {
        const { certificates, crls } = readBundle(element);
        for (const each of certificates) items.certificates.push(Certificate.fromDer(each));
        for (const each of crls) items.crls.push(Crl.fromDer(each));
      }
    }
  } catch (cause) {
    throw new SealwrightError(
      'ERR_EVIDENCE_MALFORMED',
      message('pki.evidence.unreadable', { reason: reasonOf(cause) }),
      { cause },
    );
  }
  return items;
}

function kindOf(element: Der): 'certificate' | 'crl' | 'ocsp' | 'bundle' {
  if (isContentInfo(element)) return 'bundle';
  if (element.child(0).tag === TAG.enumerated) return 'ocsp';
  // A certificate keeps its dates one level further down.
  return element
    .child(0)
    .children()
    .some((field) => field.isTime)
    ? 'crl'
    : 'certificate';
}
