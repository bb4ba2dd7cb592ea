/** Each check's title, and what its rule can find. */
export const check = {
  'check.no-certificate': 'There is no certificate to check.',
  'check.no-chain': 'This needs a chain to a trusted authority.',
  'check.not-proven-older': '{problem} No trusted timestamp proves that the signature is older.',

  'check.signature-format.title': 'The signature is well formed',
  'check.container-format.title': 'The container is well formed',
  'check.container-format.none': 'The signature is not in a container.',
  'check.signed-properties.title': "The signer's statements are signed",
  'check.counter-signature.title': 'A counter-signature signs the signature that holds it',
  'check.counter-signature.none': 'This is not a counter-signature.',

  'check.reference-digests.title': 'The signed data is unchanged',
  'check.manifest-digests.title': 'The data listed in signed manifests is unchanged',
  'check.manifest-digests.none': 'The signature signs no manifest.',
  'check.digests.intact':
    'Nothing that was signed has changed ({count, plural, one {{count} reference} other {{count} references}}).',
  'check.digests.changed': 'Something in {names} was changed after signing.',
  'check.digests.removed': 'This was signed but is no longer in the file: {names}.',
  'check.digests.not-supplied': 'The signed data was not supplied: {names}.',
  'check.digests.unsupported': 'It could not be checked whether this has changed: {name}. {reason}',
  'check.digests.ambiguous': 'It is unclear what was signed.',

  'check.signature-value.title': "The signature was made with the signer's key",
  'check.signature-value.matches': 'The signature value matches the key.',

  'check.signing-certificate.title': 'The certificate is the one that the signer used',
  'check.signing-certificate.named': "The certificate's digest is among the signed properties.",
  'check.signing-certificate.other-issuer-serial':
    'The signed digest fits the certificate, but the issuer or serial number stated beside it does not.',
  'check.signing-certificate.other-key': 'The signature names {name} as its signer, but was made with another key.',
  'check.signing-certificate.absent':
    "The signer's certificate is not in the signature, so it is not known who signed.",
  'check.signing-certificate.other-certificate':
    'The certificate in the signature is not the one that the signer named when signing.',
  'check.signing-certificate.unnamed':
    'The signature does not say which certificate the signer used; another for the same key could stand in.',

  'check.later-changes.title': 'Any change after signing is a permitted one',
  'check.later-changes.none': 'Nothing was added to the file after this signature.',
  'check.later-changes.allowed': 'The file was added to after this signature, in permitted ways only.',
  'check.later-changes.other': 'The document was changed after it was signed.',
  'check.later-changes.on-page': 'Page {page}: {change}',
  'check.later-changes.more':
    '{count, plural, one {There is one more such change.} other {There are {count} more such changes.}}',

  'check.coverage.title': 'All of the content is signed',
  'check.coverage.complete': 'The signature leaves nothing out.',
  'check.coverage.incomplete': 'Not everything is signed. Anyone could have added or changed this: {names}.',

  'check.trusted-chain.title': 'The certificate comes from a trusted authority',
  'check.trusted-chain.own': 'It leads to {name}, which is one of your trust anchors.',
  'check.trusted-chain.listed': 'It leads to {name}, which is on a trusted list.',

  'check.path-rules.title': 'Each authority was entitled to issue its certificate',
  'check.path-rules.followed': 'The chain follows the rules of RFC 5280.',

  'check.key-usage.title': 'The certificate is meant for signing',
  'check.key-usage.unrestricted': 'The certificate does not restrict its use.',
  'check.key-usage.binding': 'It is meant for binding signatures (non-repudiation).',
  'check.key-usage.not-binding':
    'The certificate is not marked for binding signatures (non-repudiation); it may be meant for logging in.',
  'check.key-usage.forbidden': "The signer's certificate may not be used to sign documents.",

  'check.revocation.title': 'No certificate was revoked',
  'check.revocation.not-needed':
    'The certificate needs no revocation evidence: it is trusted directly or cannot be revoked.',
  'check.revocation.later':
    'The certificate was revoked on {revokedAt, time}, after the time that counts, {bestTime, time}.',
  'check.revocation.good.ocsp': 'An OCSP response of {at, time} shows that the certificate was not revoked.',
  'check.revocation.good.crl': 'A revocation list of {at, time} shows that the certificate was not revoked.',

  'check.revocation-freshness.title': 'The revocation evidence is not older than the signature',
  'check.revocation-freshness.none': 'This needs evidence that the certificate was not revoked.',
  'check.revocation-freshness.fresh':
    'The evidence is of {issuedAt, time}, and nothing shows the signature to be newer.',
  'check.revocation-freshness.older':
    'The revocation evidence, of {issuedAt, time}, is older than the signature, of {signedAt, time}. It cannot show a revocation in between.',
  'check.revocation-freshness.signers-choice':
    'The only revocation evidence, of {issuedAt, time}, came with the signature, and no timestamp shows that the signature is not newer. It cannot show a revocation since then.',

  'check.revocation-lookup.title': 'No look-up of a revocation status failed',
  'check.revocation-lookup.succeeded': 'No older evidence had to stand in for a server that was asked.',
  'check.revocation-lookup.failed':
    'The status of the certificate of "{name}" could not be looked up, so a revocation would not be seen.',
  'check.revocation-lookup.failed-since':
    'The status of the certificate of "{name}" could not be looked up, so a revocation after {since, time} would not be seen.',

  'check.validity-period.title': 'The certificates were within their validity',
  'check.validity-period.within': 'The certificates were valid on {at, time}.',

  'check.timestamps.title': 'The timestamps are genuine',
  'check.timestamps.none': 'There is no timestamp.',
  'check.timestamps.trusted':
    '{count, plural, one {# timestamp} other {# timestamps}} from a trusted authority, matching the data.',
  'check.timestamps.time-mark': 'The time-mark comes from a trusted service, and matches the signature.',
  'check.timestamps.void.content': 'The content timestamp proves nothing.',
  'check.timestamps.void.signature': 'The signature timestamp proves nothing.',
  'check.timestamps.void.references': 'The references timestamp proves nothing.',
  'check.timestamps.void.archive': 'The archive timestamp proves nothing.',
  'check.timestamps.void.container': 'The container timestamp proves nothing.',
  'check.timestamps.void.document': 'The document timestamp proves nothing.',
  'check.timestamps.void.time-mark': 'The time-mark proves nothing.',

  'check.timestamp-order.title': 'The timestamps are in a possible order',
  'check.timestamp-order.too-few': 'There are fewer than two trusted timestamps.',
  'check.timestamp-order.possible': 'None is older than one that it covers.',
  'check.timestamp-order.content-after-signature':
    'The content was stamped on {at, time}, after the signature that holds that timestamp.',
  'check.timestamp-order.archive-too-early': 'An archive timestamp is older than a timestamp that it covers.',

  'check.proven-time.title': 'No timestamp shows signing with an invalid certificate',
  'check.proven-time.unknown': 'This needs a trusted certificate and a trusted timestamp.',
  'check.proven-time.within': 'No timestamp places the signing outside the life of the certificate.',
  'check.proven-time.revoked': 'It was signed after the certificate had been revoked, on {at, time}.',
  'check.proven-time.expired': 'It was signed after the certificate had expired, on {at, time}.',
  'check.proven-time.not-yet-valid': 'It was signed before the certificate became valid, on {at, time}.',

  'check.claimed-time.title': 'The time that the signer claims is plausible',
  'check.claimed-time.none': 'The signer does not state when it was signed.',
  'check.claimed-time.plausible':
    'The signer claims to have signed on {at, time}. The verdict never rests on that claim.',
  'check.claimed-time.after-timestamp':
    'The signer claims to have signed on {at, time}, which is later than its timestamp.',
  'check.claimed-time.after-validation':
    'The signer claims to have signed on {at, time}, which is later than the validation time.',
  'check.claimed-time.outside-validity':
    'The signer claims to have signed on {at, time}, when the certificate was not valid.',

  'check.long-term-proof.title': 'The proof of time rests on services that are still current',
  'check.long-term-proof.none': 'There is no proof of time.',
  'check.long-term-proof.current': 'Each service that it rests on is current, or a later timestamp covers it.',
  'check.long-term-proof.retired':
    '"{name}" has been withdrawn or has expired since it vouched for this signature. Its word counts unless its key becomes known to be compromised.',
  'check.long-term-proof.expiring':
    'A timestamp or revocation evidence will stop counting when the certificate of "{name}" expires, on {at, time}.',

  'check.algorithm-strength.title': 'The algorithms are strong enough',
  'check.algorithm-strength.none': 'There is no algorithm to judge.',
  'check.algorithm-strength.reliable': 'Every algorithm and key size was reliable at the time that counts.',
  'check.algorithm-strength.too-weak': '{subject} relies on {algorithm}, which is too weak to prove anything.',
  'check.algorithm-strength.not-recommended':
    '{subject} relies on {algorithm}, which is not recommended after {end, date}.',
  'check.algorithm-strength.no-longer-reliable':
    '{subject} relies on {algorithm}, which has not been reliable since {end, date}, and no trusted timestamp proves that it is older.',

  'check.signature-policy.title': 'The signature policy',
  'check.signature-policy.none': 'The signer refers to no policy.',
  'check.signature-policy.not-applied':
    'The signer refers to a policy ({policy}). Its text is not fetched and its rules are not applied.',
} as const;
