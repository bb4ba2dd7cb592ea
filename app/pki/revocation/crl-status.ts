/** What CRLs say about a certificate (RFC 5280, 6.3). */
import { equalBytes } from '../../common/bytes.js';
import { reasonOf } from '../../common/errors.js';
import { message } from '../../messages/message.js';
import { distinct, type Certificate } from '../certificate.js';
import type { Name } from '../name.js';
import { EXTENSION } from '../oids.js';
import { isSignedBy } from '../signatures.js';
import { ALL_REASONS, type DistributionPoint } from '../x509/certificate-extensions.js';
import { directoryNames, readGeneralNames, sameGeneralName } from '../x509/general-names.js';
import type { Crl } from './crl.js';
import {
  delegateAuthority,
  issuerAuthority,
  signerOptions,
  type Authority,
  type AttestedStatus,
  type Inquiry,
} from './inquiry.js';

/** `reasons` is the mask of revocation reasons that the CRL covers. */
type StatusForReasons = AttestedStatus & { readonly reasons: number };

const isDelta = ({ extensions }: Crl): boolean => extensions.has(EXTENSION.deltaCrlIndicator);

export async function statusesInCrls(crls: readonly Crl[], inquiry: Inquiry): Promise<AttestedStatus[]> {
  const newestFirst = crls.toSorted((a, b) => b.thisUpdate.getTime() - a.thisUpdate.getTime());
  const deltas = newestFirst.filter(isDelta);
  const found: StatusForReasons[] = [];
  for (const crl of newestFirst) {
    if (isDelta(crl)) continue;
    const reasons = coveredReasons(crl, inquiry.certificate);
    if (reasons === 0) continue;
    inquiry.countCheck();
    const authority = await authorityFor(crl, inquiry);
    if (!authority) {
      inquiry.notes.push(message('pki.crl.unauthorized-signer'));
      continue;
    }
    try {
      const delta = await deltaFor(crl, deltas, authority, inquiry);
      found.push({ ...read(crl, delta, inquiry), ...authority, reasons });
      // A delta also removes what has merely expired (RFC 5280, 5.2.4), which does not undo the past.
      if (delta && crl.find(inquiry.certificate))
        found.push({ ...read(crl, undefined, inquiry), ...authority, reasons });
    } catch (error) {
      inquiry.notes.push(message('pki.crl.unreliable', { reason: reasonOf(error) }));
    }
  }
  const complete = ({ status, reasons }: StatusForReasons): boolean => status === 'revoked' || reasons === ALL_REASONS;
  return [...found.filter(complete), ...joinPartitions(found.filter((each) => !complete(each)))];
}

function read(base: Crl, delta: Crl | undefined, { certificate }: Inquiry): Omit<AttestedStatus, keyof Authority> {
  const listed = base.find(certificate);
  const entry = delta?.find(certificate) ?? listed;
  const revoked = entry && entry.reason !== 'removeFromCRL';
  const { thisUpdate, nextUpdate } = delta ?? base;
  return {
    source: 'crl',
    status: revoked ? 'revoked' : 'good',
    ...(revoked && entry),
    producedAt: thisUpdate,
    thisUpdate,
    nextUpdate: (base.nextUpdate ?? 0) > (nextUpdate ?? 0) ? base.nextUpdate : nextUpdate,
    keepsExpiredSince: base.keepsExpiredSince,
    encodings: delta ? [base.der, delta.der] : [base.der],
    signature: base.signature,
  };
}

/** Lists that each cover some reasons say "good" only together, and only for as long as all of them do. */
function joinPartitions(newestFirst: readonly StatusForReasons[]): AttestedStatus[] {
  let joined: StatusForReasons | undefined;
  for (const part of newestFirst) {
    if (joined && (part.reasons & ~joined.reasons) === 0) continue;
    joined = joined ? withOlderPartition(joined, part) : part;
  }
  return joined?.reasons === ALL_REASONS ? [joined] : [];
}

function withOlderPartition(joined: StatusForReasons, older: StatusForReasons): StatusForReasons {
  const isJoinedDueFirst = (joined.nextUpdate ?? 0) < (older.nextUpdate ?? 0);
  return {
    ...older,
    reasons: joined.reasons | older.reasons,
    nextUpdate: isJoinedDueFirst ? joined.nextUpdate : older.nextUpdate,
    keepsExpiredSince: undefined,
    encodings: [...joined.encodings, ...older.encodings],
    signerChain: [...joined.signerChain, ...older.signerChain],
    signerExpired: joined.signerExpired || older.signerExpired,
  };
}

/** RFC 5280, 5.2.4. */
async function deltaFor(
  base: Crl,
  newestFirst: readonly Crl[],
  { signer }: Authority,
  inquiry: Inquiry,
): Promise<Crl | undefined> {
  const scopeOf = ({ extensions }: Crl): Uint8Array =>
    extensions.byOid.get(EXTENSION.issuingDistributionPoint)?.value ?? new Uint8Array();
  for (const delta of newestFirst) {
    const sameScope = delta.issuer.equals(base.issuer) && equalBytes(scopeOf(delta), scopeOf(base));
    if (!continues(delta, base) || !sameScope) continue;
    inquiry.countCheck();
    if (await isSignedBy(delta.signature, signer)) return delta;
  }
  return undefined;
}

/** The complete CRL is no older than the one that the delta builds on, and older than the delta. */
function continues(delta: Crl, base: Crl): boolean {
  if (delta.baseNumber === undefined || delta.number === undefined || base.number === undefined) return false;
  return delta.baseNumber <= base.number && base.number < delta.number;
}

/** RFC 5280, 6.3.3 f: the issuer, or a certificate of the CRL issuer's name that is valid under the same anchor. */
async function authorityFor(crl: Crl, inquiry: Inquiry): Promise<Authority | undefined> {
  const { certificate, issuer, path, context } = inquiry;
  const statement = { der: crl.der, producedAt: crl.thisUpdate };
  const anchors = context.anchors.bySubject(crl.issuer).map((anchor) => anchor.certificate);
  const others = [...anchors, ...context.evidence.certificatesNamed(crl.issuer), ...path.certificates];
  for (const signer of distinct([issuer, ...others])) {
    if (!signer.subject.equals(crl.issuer)) continue;
    inquiry.countCheck();
    // A name alone is no appointment: anyone but a CA needs a key usage that says so.
    const maySign = signer.keyUsage?.includes('cRLSign') ?? (signer.isCa || signer.equals(issuer));
    if (!maySign || !(await isSignedBy(crl.signature, signer))) continue;
    if (signer.equals(issuer)) return issuerAuthority(inquiry, statement);
    // The CA wrote into this very certificate that its holder publishes its status.
    if (signer.equals(certificate) && !signer.selfIssued) return delegateAuthority([{ certificate }], [], statement);
    const validation = await inquiry.validateSigner(signer, signerOptions(inquiry, statement));
    const sharesAnchor = path.certificates
      .slice(1)
      .some(({ subject }) => validation?.anchor?.certificate.subject.equals(subject));
    if (!validation || !sharesAnchor) continue;
    const authority = delegateAuthority(validation.chain, validation.problems, statement);
    if (authority) return { ...authority, signerAnchor: validation.chain.length === 1 ? validation.anchor : undefined };
  }
  return undefined;
}

/** Who may issue CRLs for the certificate: its issuer, and those that it names. */
export function crlIssuers({ issuer, distributionPoints }: Certificate): Name[] {
  const named = distributionPoints.flatMap(({ crlIssuer }) => directoryNames(crlIssuer ?? []));
  return [...new Map([issuer, ...named].map((name) => [name.key, name])).values()];
}

/**
 * The revocation reasons, as a mask, for which `crl` covers the certificate (RFC 5280, 6.3.3 b and d).
 * Zero when it is not about this certificate. Its signature is not looked at.
 */
export function coveredReasons(crl: Crl, certificate: Certificate): number {
  const { scope } = crl;
  if (scope?.onlyAttributeCertificates) return 0;
  const isForOtherKind = certificate.isCa ? scope?.onlyUsers : scope?.onlyCas;
  if (isForOtherKind) return 0;
  const issuerAltNames = certificate.extensions.read(EXTENSION.issuerAltName, readGeneralNames) ?? [];
  const issuerItself: DistributionPoint = {
    names: [{ type: 'directory', name: certificate.issuer }, ...issuerAltNames],
    reasons: ALL_REASONS,
    crlIssuer: undefined,
  };
  const points = [...certificate.distributionPoints, issuerItself].filter(
    (point) => isFromIssuerOf(point, crl, certificate) && isPublishedAt(point, crl),
  );
  return points.reduce((mask, { reasons }) => mask | reasons, 0) & (scope?.reasons ?? ALL_REASONS);
}

/** RFC 5280, 6.3.3 b 1: the CRL of another than the certificate's issuer must say that it is indirect. */
function isFromIssuerOf({ crlIssuer }: DistributionPoint, crl: Crl, certificate: Certificate): boolean {
  if (!crlIssuer) return crl.issuer.equals(certificate.issuer);
  return directoryNames(crlIssuer).some(
    (name) => name.equals(crl.issuer) && (crl.scope?.indirect || name.equals(certificate.issuer)),
  );
}

/** RFC 5280, 6.3.3 b 2 i: a CRL that names its distribution point serves only that one. */
function isPublishedAt({ names, crlIssuer }: DistributionPoint, { scope }: Crl): boolean {
  const namesInCrl = scope?.names;
  if (!namesInCrl) return true;
  const namesInCertificate = names ?? crlIssuer ?? [];
  return namesInCertificate.some((name) => namesInCrl.some((each) => sameGeneralName(name, each)));
}
