/** Why a login is refused. */
export const login = {
  'login.challenge.unknown': 'This session has no challenge. Start the login again.',
  'login.challenge.replayed': 'The challenge has already been used. Start the login again.',
  'login.challenge.expired': 'The challenge has expired. Start the login again.',

  'login.refused': 'The login is refused. {reason}',
  'login.key-mismatch': 'The key does not belong to the certificate "{name}".',
  'login.no-trusted-ca': 'Name at least one trusted CA.',
  'login.no-fresh-status':
    "The login is refused. The certificate's issuer gave no fresh answer on whether it is revoked.",

  'login.token.bad-signature': 'The token was not signed for {origin} and this challenge. Start the login again.',
  'login.token.bad-field': 'Its "{name}" is missing or unknown.',
  'login.token.not-json': 'It is not JSON.',
  'login.token.malformed': 'This is not a Web eID token. {reason}',

  'login.policy.not-an-array': 'Give the disallowed policies as an array.',
  'login.policy.not-an-oid': 'The policy "{policy}" is not an OID, such as 1.3.6.1.4.1.10015.1.3.',
  'login.policy.disallowed': 'The login is refused. This service does not accept certificates of the policy {policy}.',

  'login.certificate.not-yet-valid': 'The certificate of {name} is not valid before {at, time}.',
  'login.certificate.expired': 'The certificate of {name} expired at {at, time}. Have it renewed.',
  'login.certificate.wrong-purpose':
    "The certificate of {name} is not meant for logging in. Use the card's authentication key.",
  'login.certificate.unfit-key': 'A login takes an RSA key from 2048 bits or an ECDSA key from 256.',

  'login.request.origin-too-long': 'An origin has at most {max} characters.',
  'login.request.origin-not-https': 'The origin must start with https://, and is "{origin}".',
  'login.request.origin-not-bare': '"{origin}" is not a bare origin. Write it as {bare}',
  'login.request.nonce-length': 'The nonce must have {min} to {max} characters, and has {length}.',
} as const;
