/** Key files, and choosing a key to sign with. A `keys.fault` goes into `keys.damaged.unreadable`. */
export const keys = {
  'keys.closed': 'This identity has been closed. Open it again.',
  'keys.certified-key-damaged': 'The key in the certificate of {name} is damaged. Ask its issuer for a new one.',
  'keys.unknown-hash': 'Sign with one of {hashes}.',
  'keys.unknown-padding': 'The padding must be pkcs1 or pss.',
  'keys.signing-failed': 'The key of {name} could not sign. {reason}',

  'keys.unfit.not-for-signing':
    'The certificate of {name} is not for signing (its uses: {uses}). Choose another identity, or override this check: others will probably reject the signature.',
  'keys.unfit.not-yet-valid':
    'The certificate of {name} is not valid until {notBefore, time}. Choose another identity, or override this check: others will probably reject the signature.',
  'keys.unfit.expired':
    'The certificate of {name} expired on {notAfter, time}. Choose another identity, or override this check: others will probably reject the signature.',

  'keys.not-pkcs12.empty': '{file} is not a PKCS#12 file. It is empty.',
  'keys.not-pkcs12.certificate-or-key':
    '{file} is not a PKCS#12 file. It looks like a certificate or a bare key: give those two as a pair.',
  'keys.not-pkcs12.java-keystore':
    '{file} is not a PKCS#12 file. It is a Java keystore: convert it with "keytool -importkeystore -deststoretype pkcs12".',
  'keys.not-pkcs12.unknown': '{file} is not a PKCS#12 file. Choose a .p12 or .pfx file.',

  'keys.protection.public-key':
    "The key file is protected with a recipient's public key, which is not supported. Export it again with AES.",
  'keys.protection.signature':
    'The key file is protected with a signature in place of a password, which is not supported. Export it again with AES.',
  'keys.protection.hash':
    'The key file is protected with the hash {oid}, which is not supported. Export it again with AES.',
  'keys.protection.scrypt-memory':
    'The key file is protected with scrypt using over 512 MB, which is not supported. Export it again with AES.',
  'keys.protection.function':
    'The key file is protected with the function {oid}, which is not supported. Export it again with AES.',
  'keys.protection.key-derivation':
    'The key file is protected with the key derivation {oid}, which is not supported. Export it again with AES.',
  'keys.protection.rc2-key-size':
    'The key file is protected with RC2 with an unusual key size, which is not supported. Export it again with AES.',
  'keys.protection.cipher':
    'The key file is protected with the cipher {cipher}, which is not supported. Export it again with AES.',
  'keys.protection.scheme':
    'The key file is protected with the scheme {oid}, which is not supported. Export it again with AES.',

  'keys.fault.unknown-type': 'its type is unknown',
  'keys.fault.overlap': 'its parts overlap',
  'keys.fault.nested-too-deeply': 'its bags are nested too deeply',
  'keys.fault.mac-incomplete': 'its integrity check is incomplete',
  'keys.fault.mac-key-too-short': 'its integrity check has too short a key',
  'keys.fault.mac-length': 'its integrity check has the wrong length',
  'keys.fault.garbled': 'it is cut off or garbled',
  'keys.fault.ciphertext-cut-off': 'encrypted data is cut off',
  'keys.fault.iteration-count': 'an iteration count is not positive',
  'keys.fault.key-length': 'a key length is out of range',

  'keys.pkcs12.no-key': '{file} holds no private key. Export it again with one.',
  'keys.pkcs12.no-certificate': '{file} holds no certificate for its private key.',
  'keys.pkcs12.two-passwords':
    'The password fits {file}, but a part of it has another. Export it again with a single password.',

  'keys.damaged.integrity':
    '{file} is damaged: the password opens it, but it fails its integrity check. Use a backup, or export it again.',
  'keys.damaged.opens-in-part':
    '{file} is damaged: the password opens only a part of it. Use a backup, or export it again.',
  'keys.damaged.cut-off': '{file} is damaged: it is cut off. Use a backup, or export it again.',
  'keys.damaged.unreadable':
    '{file} is damaged: a part of it cannot be read ({fault}). Use a backup, or export it again.',

  'keys.pem.no-key': '{file} holds no private key in PKCS#8, PKCS#1 or SEC 1 form.',
  'keys.pem.is-pkcs12': '{file} is a PKCS#12 file. Open it as a keystore.',
  'keys.pem.mismatch':
    'The key in {keyFile} does not belong to the certificate in {certificateFile}. Check both files.',

  'keys.choice.by-fingerprint': '"{fingerprint}" ({name})',
  'keys.choice.by-name': '"{name}"',
  'keys.choice.none': 'There is no key with a certificate here.',
  'keys.choice.no-such-name': 'There is no key called "{name}". The keys are: {keys}.',
  'keys.choice.several':
    'Several keys could be used for {purpose, select, signing {signing} other {authentication}}. Choose one by name: {keys}.',

  'keys.password.required': '{file} is protected by a password. Give it and try again.',
  'keys.password.wrong': 'The password for {file} is wrong. Check it and try again.',

  'keys.unsuitable.algorithm': 'This {key} key cannot sign with {algorithm}.',
  'keys.unsuitable.pss-only': 'The key of {name} may only be used with PSS padding.',
  'keys.unsuitable.pss-parameters':
    'The key of {name} is tied to other PSS parameters than {hash} with a salt of its length.',
  'keys.unsuitable.type': 'The key of {name} is of a type ({key}) that cannot sign here. Use RSA, EC or EdDSA.',
} as const;
