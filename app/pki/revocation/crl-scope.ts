import type { Certificate } from '../certificate.js';
import type { Name } from '../name.js';
import { EXTENSION } from '../oids.js';
import { ALL_REASONS, type DistributionPoint } from '../x509/certificate-extensions.js';
import { directoryNames, readGeneralNames, sameGeneralName } from '../x509/general-names.js';
import type { Crl } from './crl.js';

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
