/** Whether a timestamp or a time-mark proves its time. "It" is that proof. */
export const proof = {
  'proof.trusted': 'It matches the data and comes from a trusted authority.',
  'proof.unreadable': 'It cannot be read.',
  'proof.unsupported-algorithm': 'It uses an algorithm that is not supported.',
  'proof.other-data': 'It was made for other data, or the data has changed since.',
  'proof.untrusted': 'Its authority is not trusted.',
  'proof.after-validation': 'It is later than the validation time.',
  'proof.time-mark.other-signature': 'It was made for another signature.',
  'proof.time-mark.untrusted': "It is not signed by a trusted responder for the signer's certificate.",
  'proof.time-mark.other-service': '"{name}" is not trusted as a time-marking service.',
  'proof.time-mark.not-good': "It does not confirm that the signer's certificate was good.",

  // The {subject} and {algorithm} of check.algorithm-strength.
  'proof.use.signature': 'The signature',
  'proof.use.digest': 'The link to the signed data',
  'proof.use.certificate': 'The certificate',
  'proof.use.certificate-of': 'The certificate of {name}',
  'proof.use.evidence-for': 'The revocation evidence for {name}',
  'proof.use.imprint': 'Its imprint',
  'proof.use.own-signature': 'Its signature',
  'proof.use.list': 'Its list of files',
  'proof.key-of-type': 'a key of type {type}',
} as const;
