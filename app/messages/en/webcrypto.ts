/** Keys that cannot be read, and the store of named keys. The standard's own DOMExceptions are not here. */
export const webcrypto = {
  'webcrypto.unsupported.dsa': 'A DSA key is not supported.',
  'webcrypto.unsupported.rsa-size': 'An RSA key of {bits} bits is not supported.',
  'webcrypto.unsupported.rsa-exponent': 'An RSA exponent of {bits} bits is not supported.',
  'webcrypto.unsupported.dh-group': 'A Diffie-Hellman group other than {groups} is not supported.',
  'webcrypto.unsupported.malformed-key': 'A malformed public key ({reason}) is not supported.',
  'webcrypto.unsupported.hash': 'The hash {oid} is not supported.',
  'webcrypto.unsupported.pss-mask': 'A PSS mask function other than MGF1 is not supported.',
  'webcrypto.unsupported.curve': 'The elliptic curve {oid} is not supported.',
  'webcrypto.unsupported.binary-curve': 'An elliptic curve over a binary field is not supported.',
  'webcrypto.unsupported.custom-curve': 'An elliptic curve with parameters of its own is not supported.',
  'webcrypto.unsupported.key-type': 'The key type {oid} is not supported.',
  'webcrypto.unsupported.multi-prime-rsa': 'An RSA key with more than two primes is not supported.',

  'webcrypto.store.empty-passphrase': 'Stored keys need a passphrase that is not empty.',
  'webcrypto.store.wrong-passphrase': 'The passphrase for the stored keys is wrong.',
  'webcrypto.store.set-aside': '{notice} Restore it to get the stored keys back.',
  'webcrypto.store.bad-name': 'A stored key\'s name has 1 to {max} characters and is not "{reserved}".',
  'webcrypto.store.key-damaged': 'The key "{name}" in {path} is damaged.',
  'webcrypto.store.replaced': '{path} was replaced. Try again.',
  'webcrypto.store.key-exists': 'A key called "{name}" is stored. Remove or overwrite it.',
  'webcrypto.store.protector-unavailable': 'The stored keys need their {kind}, which is not available now.',
  'webcrypto.store.no-protector': 'The stored keys need their protector, which is not available now.',

  'webcrypto.der.trailing-data': 'there is data after the end',
  'webcrypto.der.bad-identifier': 'an identifier is damaged',
} as const;
