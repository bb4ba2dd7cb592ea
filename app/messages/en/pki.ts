/** Certificates, their paths and revocation, timestamps, and the servers that are asked about them. */
export const pki = {
  // These follow the colon of a sentence such as `pki.crl.unreadable`.
  'pki.malformed.two-algorithms': 'it names two algorithms',
  'pki.malformed.extension': 'an extension is damaged',
  'pki.malformed.not-signed-data': 'it is not CMS signed data',
  'pki.malformed.crl-entry': 'an entry is damaged',
  'pki.malformed.crl-entry-extension': 'an entry has the unknown critical extension {oid}',
  'pki.malformed.crl-extension': 'its extension {oid} is unknown or damaged',
  'pki.malformed.other-signed-data': 'it is another kind of signed data',
  'pki.malformed.signer-count': 'it does not have exactly one signer',
  'pki.malformed.no-signed-attributes': 'it has no signed attributes',
  'pki.malformed.repeated-attribute': 'it repeats a signed attribute',
  'pki.malformed.ocsp-type': 'it is of an unknown type',

  'pki.certificate.none': 'This is not a readable certificate: it holds none in PEM or DER.',
  'pki.certificate.empty': 'This is not a readable certificate: it is empty.',
  'pki.certificate.unreadable': 'This is not a readable certificate: {reason}.',

  'pki.evidence.none': 'This is not a certificate, CRL or OCSP response in PEM or DER.',
  'pki.evidence.unreadable': 'This is not a certificate, CRL or OCSP response in PEM or DER ({reason}).',

  'pki.crl.unreadable': 'This is not a readable CRL: {reason}.',
  'pki.crl.unauthorized-signer': 'A revocation list is not signed by anyone entitled to issue it.',
  'pki.crl.unreliable': 'A revocation list cannot be relied on: {reason}.',

  'pki.timestamp.unreadable': 'The timestamp cannot be read: {reason}.',
  'pki.timestamp.not-reserved':
    "The timestamp authority's certificate is not reserved for timestamps, as RFC 3161 requires.",
  'pki.timestamp.damaged-attributes': "The timestamp's signed attributes are missing or damaged.",
  'pki.timestamp.authority-not-found': 'The certificate of the timestamp authority was not found.',
  'pki.timestamp.other-content': 'What the authority signed is not a timestamp.',
  'pki.timestamp.unsupported-algorithm': 'The timestamp is signed with an unsupported algorithm.',
  'pki.timestamp.changed': 'The timestamp was changed after the authority signed it.',
  'pki.timestamp.critical-extension': 'The timestamp has an unknown critical extension.',
  'pki.timestamp.bad-signature': "The timestamp authority's signature is not valid.",
  'pki.timestamp.wrong-purpose': 'The certificate that signed the timestamp is not meant for timestamps.',
  'pki.timestamp.outside-validity': "The timestamp's time is outside the validity of the authority's certificate.",

  'pki.ocsp.refused.malformed-request': 'The OCSP responder gave no answer: it did not understand the request.',
  'pki.ocsp.refused.internal-error': 'The OCSP responder gave no answer: it has an internal error.',
  'pki.ocsp.refused.try-later': 'The OCSP responder gave no answer: it is busy.',
  'pki.ocsp.refused.signature-required': 'The OCSP responder gave no answer: it takes only signed requests.',
  'pki.ocsp.refused.unauthorized': 'The OCSP responder gave no answer: it does not answer for this certificate.',
  'pki.ocsp.refused.other': 'The OCSP responder gave no answer: status {status}.',
  'pki.ocsp.unreadable': 'This is not a readable OCSP response: {reason}.',
  'pki.ocsp.other-nonce': 'The OCSP response was made for another request.',
  'pki.ocsp.critical-extension': 'An OCSP response has the unknown critical extension {oid}.',
  'pki.ocsp.other-certificate': 'The OCSP responder knows a different certificate by this serial number.',
  'pki.ocsp.unauthorized-signer': 'An OCSP response is not signed by anyone entitled to answer for this certificate.',

  'pki.revocation.no-address': 'The certificate names no HTTP address to ask.',
  'pki.revocation.useless-answer': 'A server answered, but not with a current and genuine status.',
  'pki.revocation.compromised':
    'The certificate of "{name}" was revoked on {at, time}, and its key may have been compromised.',
  'pki.revocation.not-known': 'It is not known whether the certificate of "{name}" is revoked.',
  'pki.revocation.out-of-date': 'The newest evidence, of {at, time}, is out of date.',
  'pki.revocation.objection.unknown': 'The OCSP responder does not know this certificate.',
  'pki.revocation.objection.future': "The evidence is dated in the future; check this computer's clock.",
  'pki.revocation.objection.forgotten':
    'The evidence was issued after the certificate expired, when a revocation may have been dropped from it.',
  'pki.revocation.objection.signer-expired':
    'The certificate that signed the evidence has expired, and no timestamp protects the evidence.',
  'pki.revocation.offline': 'No server was asked, since this check ran offline.',
  'pki.revocation.revoked': 'The certificate of "{name}" was revoked on {at, time}.',
  'pki.revocation.suspended': 'The certificate of "{name}" was suspended on {at, time}.',
  'pki.revocation.issuer-compromised':
    'The certificate of "{name}" was revoked on {at, time}, and no timestamp shows that its revocation evidence is older.',

  'pki.validity.not-yet-valid': 'The certificate of "{name}" is valid only from {at, time}.',
  'pki.validity.expired': 'The certificate of "{name}" expired on {at, time}.',

  'pki.long-term.old-evidence':
    'The newest revocation evidence for "{name}" is older than the timestamp, which strict validators refuse. Extend the signature again later.',
  'pki.long-term.old-evidence-until':
    'The newest revocation evidence for "{name}" is older than the timestamp, which strict validators refuse. Extend the signature again after {at, time}.',
  'pki.long-term.use-another': 'Sign with another certificate.',
  'pki.long-term.supply-status': 'Try again later, or supply a CRL or an OCSP response as evidence.',
  'pki.long-term.supply-chain': 'Trust its authority, or supply the missing certificates as evidence.',
  'pki.long-term.needs-valid': 'A long-term signature needs a valid certificate.',
  'pki.long-term.revoked-later': 'The certificate of "{name}" was revoked on {at, time}, after the timestamp.',
  'pki.long-term.no-source':
    'The certificate of "{name}" names no source of revocation evidence. Strict validators rely on it only if they trust it directly.',
  'pki.long-term.no-key-usage': 'The certificate of "{name}" has no key usage. Strict validators ignore its CRLs.',

  'pki.chain.unsupported-algorithm': 'The certificate of "{name}" is signed with an unsupported algorithm.',
  'pki.chain.bad-signature': 'The certificate of "{name}" does not carry a valid signature of its issuer.',
  'pki.chain.too-many': 'The certificates form too many possible chains to search.',
  'pki.chain.approval-revoked': 'The approval of "{name}" was revoked on {at, time}, so it may have been compromised.',
  'pki.chain.not-approved': '"{name}" is on a trusted list, but was not approved at the time.',
  'pki.chain.untrusted-root': 'The certificate goes back to "{name}", which is not a trusted authority.',
  'pki.chain.issuer-not-found': 'The issuer "{issuer}" is not a trusted authority, and its certificate was not found.',

  'pki.path.policy': 'The certificate of "{name}" has no certificate policy that its issuers allow.',
  'pki.path.extension': 'The certificate of "{name}" has an essential extension ({oid}) that is unknown or damaged.',
  'pki.path.not-ca': 'The certificate of "{name}" is not allowed to issue certificates.',
  'pki.path.length': 'The certificate of "{name}" has more authorities below it than it allows.',
  'pki.path.name-constraints': 'The certificate of "{name}" has a name that "{issuer}" may not certify.',

  'pki.tsa.rejected.bad-algorithm':
    'The timestamp authority rejected the request: it does not accept the hash algorithm.',
  'pki.tsa.rejected.bad-request': 'The timestamp authority rejected the request: the request is not permitted.',
  'pki.tsa.rejected.bad-data-format': 'The timestamp authority rejected the request: the request has the wrong format.',
  'pki.tsa.rejected.time-not-available':
    'The timestamp authority rejected the request: its time source is not available.',
  'pki.tsa.rejected.unaccepted-policy': 'The timestamp authority rejected the request: it does not offer the policy.',
  'pki.tsa.rejected.unaccepted-extension':
    'The timestamp authority rejected the request: it does not accept an extension.',
  'pki.tsa.rejected.information-not-available':
    'The timestamp authority rejected the request: it lacks the additional information.',
  'pki.tsa.rejected.system-failure': 'The timestamp authority rejected the request: it has a system failure.',
  'pki.tsa.rejected.no-reason': 'The timestamp authority rejected the request: it gave no reason.',
  'pki.tsa.wrong-password': 'The timestamp authority refused access. Check the user name and password.',
  'pki.tsa.needs-password': 'The timestamp authority refused access. It needs a user name and password.',
  'pki.tsa.other-nonce': 'It was made for another request.',
  'pki.tsa.other-imprint': 'It stamps other data.',
  'pki.tsa.unreachable':
    "No timestamp could be had. {reason} Check the timestamp authority's address, or try again later.",
  'pki.tsa.not-a-timestamp': "It is not an RFC 3161 timestamp. Check the timestamp authority's address.",
  'pki.tsa.bad-reply': "The timestamp authority's reply cannot be used. {reason}",

  'pki.net.damaged-compression': 'The compressed reply from {host} is damaged.',
  'pki.net.unsupported-compression': '{host} compressed its reply with "{coding}", which is not supported.',
  'pki.net.unsupported-proxy': 'Only HTTP and HTTPS proxies are supported. Check the proxy settings.',
  'pki.net.not-public': '{host} was not contacted: it is not a public address.',
  'pki.net.nothing-stored': 'No current answer is stored.',
  'pki.net.unreachable.refused': 'Cannot reach {host}: the connection was refused.',
  'pki.net.unreachable.reset': 'Cannot reach {host}: the connection was cut.',
  'pki.net.unreachable.unknown-name': 'Cannot reach {host}: its name is not known.',
  'pki.net.unreachable.lookup-failed': 'Cannot reach {host}: its name could not be looked up.',
  'pki.net.unreachable.no-network': 'Cannot reach {host}: there is no network.',
  'pki.net.unreachable.no-route': 'Cannot reach {host}: there is no route to it.',
  'pki.net.unreachable.other': 'Cannot reach {host}: {reason}.',
  'pki.net.timeout': '{host} did not answer within {seconds} s.',
  'pki.net.status': '{host} answered with HTTP status {status}.',
  'pki.net.not-http': 'The address is not an http:// or https:// URL.',
} as const;
