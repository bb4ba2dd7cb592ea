/** The conclusions about a signature, a file or a certificate. */
export const verdict = {
  'verdict.passed':
    "{signed, select, signature {The counter-signed signature} part {The part that is signed} other {The signed content}} is unchanged, and the signer's certificate comes from a trusted authority and is valid.",
  'verdict.passed.timestamped':
    "{signed, select, signature {The counter-signed signature} part {The part that is signed} other {The signed content}} is unchanged, and the signer's certificate comes from a trusted authority and was valid on {at, time}, when the signature was timestamped.",
  'verdict.passed.time-marked':
    "{signed, select, signature {The counter-signed signature} part {The part that is signed} other {The signed content}} is unchanged, and the signer's certificate comes from a trusted authority and was valid on {at, time}, when the signature was time-marked.",
  'verdict.certificate-passed': 'The certificate comes from a trusted authority, is in date and is not revoked.',
  'verdict.demo-signer': 'This signature was made with a demo certificate, so it is without legal value.',
  'verdict.demo-timestamp': 'A timestamp comes from the demo authority, so it is without legal value.',
  'verdict.supplied-unsigned': 'No signature in this file covers the supplied {names}.',
  'verdict.supplied-not-timestamped': 'No timestamp in this file covers the supplied {names}.',
  'verdict.timestamped':
    'A trusted timestamp proves that {covered, select, part {the part that it covers} other {the data}} existed on {at, time}, and is unchanged. Nobody has signed it.',
  'verdict.timestamped.around-signed':
    'A trusted timestamp proves that the file inside existed on {at, time}, and is unchanged. It says nothing of who made that file.',
  'verdict.not-signed': 'The file has timestamps, but nobody has signed it.',
  'verdict.no-timestamp': 'The file has no timestamp that can be checked.',
  'verdict.inner.failed': 'The file inside, {name}, is invalid.',
  'verdict.inner.unconfirmed': 'The file inside, {name}, cannot be confirmed.',
  'verdict.inner.unreadable': 'The file inside, {name}, seems to be signed too, but cannot be checked. {reason}',
  'verdict.hidden-pdf': 'This file is not a PDF, but a PDF reader could open it and show content that is not signed.',
  'verdict.not-whole': 'All of the content must be signed, but no signature covers it all.',
  'verdict.not-whole.markup':
    'All of the content must be signed, but the file has unsigned markup that can change how it reads.',
  'verdict.standing.not-valid': 'Only a signature that is confirmed as valid can be qualified or advanced.',
  'verdict.standing.unreadable': 'The signature cannot be read.',
  'verdict.standing.certificate-not-valid': 'The certificate is not confirmed as valid.',
} as const;
