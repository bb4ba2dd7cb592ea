/** Cards, their modules and their PINs. */
export const cards = {
  'cards.removed': 'The card was removed or changed. Insert it and try again.',
  'cards.logged-out': 'The login to the card has ended. Give the PIN again.',
  'cards.algorithm-not-offered': 'The card does not offer this algorithm. Choose another one.',
  'cards.read-only': 'The card is read-only, so no key can be stored on it.',
  'cards.full': 'The card has no memory left.',
  'cards.failed': 'The card failed ({call} returned {code}). Reinsert it and try again.',
  'cards.digest-length': 'A {hash} digest has {bytes} bytes.',

  'cards.module.none': "No card software was found. Install OpenSC, or the card issuer's software.",
  'cards.module.closed': '{module} has been closed.',
  'cards.module.failed':
    'The card software {module} does not work ({call} returned {code}). Check its set-up and the reader.',
  'cards.module.support-missing':
    'Cards cannot be used, because the optional package pkcs11js is missing or was not built. Install a C++ compiler, make and Python, then install Sealwright again. Key files work without it.',
  'cards.module.not-loadable': '{module} cannot be loaded as a PKCS#11 module: {detail}',
  'cards.module.crashed': 'The card software {module} crashed ({detail}). Try again, or update it.',
  'cards.module.exited': 'The card software {module} crashed (status {status}). Try again, or update it.',
  'cards.module.stopped': 'The card software {module} crashed (a request to stop). Try again, or update it.',
  'cards.module.timeout':
    'The card software {module} did not answer within {seconds} seconds and was stopped. Reinsert the card and try again.',
  'cards.module.unusable-answer': 'The card software {module} gave an unusable answer: {detail}',
  'cards.module.not-found': "There is no PKCS#11 module at {path}. Check the path, or install the card's software.",
  'cards.module.other-system':
    '{path} was built for {builtFor}, but this Sealwright runs on {needed}. Install the matching card software.',
  'cards.module.other-processor':
    '{path} was built for {builtFor} processors, but this Sealwright runs on {needed}. Install the matching card software.',
  'cards.module.cannot-change-pin': "This card's module cannot change a PIN. Use the card issuer's software.",
  'cards.module.cannot-unblock-pin': "This card's module cannot unblock a PIN. Use the card issuer's software.",

  'cards.pin.entry-cancelled': 'The PIN entry was cancelled on the reader, or took too long. No try was spent.',
  'cards.pin.expired': 'The PIN must be changed before the card can be used.',
  'cards.pin.not-set': "The card has no PIN yet. Activate it with the issuer's software.",
  'cards.pin.few-tries': 'Few tries are left before the card locks.',
  'cards.pin.final-try': 'One try is left: another wrong PIN locks the card.',
  'cards.pin.required': 'Give the PIN for "{label}".',
  'cards.pin.locked': 'The PIN for "{label}" is locked. Unblock it with the PUK.',
  'cards.pin.key-pin-required':
    'The signing key on "{label}" has a PIN of its own. Give it beside the card\'s. No try was spent.',

  'cards.key.use-not-allowed': 'The card does not allow this use of the key.',
  'cards.key.not-found': 'The card has no such key called "{label}".',
  'cards.key.ambiguous': 'The card has several keys called "{label}".',
  'cards.key.exists': 'The card has a key called "{label}". Choose another label.',
  'cards.key.none-for-certificate': 'The card shows no private key for the certificate "{name}".',
  'cards.key.mismatch': 'The card\'s key does not belong to the certificate "{name}".',

  'cards.unavailable.curve': "This key's curve is not available on cards. Choose another algorithm.",
  'cards.unavailable.new-rsaes-key': 'A new RSAES-PKCS1-v1_5 key is not available on cards. Choose another algorithm.',
  'cards.unavailable.eddsa-context': 'EdDSA with a context is not available on cards. Choose another algorithm.',
  'cards.unavailable.hash': 'This algorithm with {hash} is not available on cards. Choose another algorithm.',
  'cards.unavailable.algorithm': '{name} is not available on cards. Choose another algorithm.',
  'cards.unavailable.digest': 'Signing a digest with this key is not available on cards. Choose another algorithm.',

  'cards.processor.x64': '64-bit Intel or AMD (x64)',
  'cards.processor.ia32': '32-bit Intel (x86)',
  'cards.processor.arm64': '64-bit ARM (arm64)',
  'cards.processor.arm': '32-bit ARM',
  'cards.processor.other': 'other',
  'cards.processor.several': '{first} and {rest}',

  'cards.choice.no-such-name': 'There is no card called "{name}". Present: {cards}.',
  'cards.choice.several': 'Name one card by its label or serial: {cards}.',
  'cards.choice.card': '"{label}" ({identifier})',

  'cards.wrong-pin.too-short':
    'Wrong PIN for "{label}": it has at least {length} characters. It was not sent, so no try was spent.',
  'cards.wrong-pin.too-long':
    'Wrong PIN for "{label}": it has at most {length} characters. It was not sent, so no try was spent.',
  'cards.wrong-pin.control-character':
    'Wrong PIN for "{label}": it holds a line end or another control character. It was not sent, so no try was spent.',
  'cards.wrong-pin.refused-before':
    'Wrong PIN for "{label}": the card has refused it before. No further try was spent. If it has changed, reinsert the card.',
  'cards.wrong-pin.refused': 'Wrong PIN for "{label}": the card refused it.',
  'cards.wrong-pin.refused-by-key':
    'Wrong PIN for "{label}": the signing key refused it. That key has a PIN of its own: try again, and give it beside the card\'s.',

  'cards.new-pin.too-short':
    'The new PIN cannot be used: it must have at least {length} characters. The PIN is unchanged.',
  'cards.new-pin.too-long':
    'The new PIN cannot be used: it must have at most {length} characters. The PIN is unchanged.',
  'cards.new-pin.control-character':
    'The new PIN cannot be used: it holds a line end or another control character. The PIN is unchanged.',
  'cards.new-pin.same': 'The new PIN cannot be used: it is the same as the old one. The PIN is unchanged.',
  'cards.new-pin.missing': 'The new PIN cannot be used: none was given. The PIN is unchanged.',
  'cards.new-pin.refused':
    "The PIN is unchanged: the new one breaks the card's rules, its two entries on the pad differ, or the present PIN or the PUK has the wrong length.",

  'cards.wrong-puk.refused':
    'Wrong PUK for "{label}": the card refused it. A PUK has few tries, and cannot be unblocked.',
  'cards.wrong-puk.refused-as-officer':
    'Wrong PUK for "{label}": the card refused it. A PUK has few tries, and cannot be unblocked. If it was right, do not try again: this module may want an administrator\'s key instead. Use the card issuer\'s software.',
  'cards.wrong-puk.refused-before':
    'Wrong PUK for "{label}": the card has refused it before. It was not sent, so no try was spent.',
  'cards.wrong-puk.control-character':
    'Wrong PUK for "{label}": it holds a line end or another control character. It was not sent, so no try was spent.',

  'cards.puk.required': 'Give the PUK for "{label}".',
  'cards.puk.final-try': 'One try is left.',
  'cards.puk.locked': 'The PUK for "{label}" is locked. Only the card\'s issuer can help.',

  'cards.status.no-service.windows':
    'The smart-card service is not running. Connect the reader. If it is connected, start "Smart Card" in Services.',
  'cards.status.no-service.macos':
    'The smart-card service is not running. Connect the reader again, or restart the computer.',
  'cards.status.unknown-card':
    "A card is in the reader, but the installed card software cannot read it. Check which way up it is, close other programs that use it, or install its issuer's software. A D-Trust 5 card needs its access number in DTRUST_CAN.",
  'cards.status.no-reader': 'No card reader was found. Connect the reader or the USB token.',
  'cards.status.no-service.pcscd':
    'The smart-card service is not running. Install pcscd, and start it with "sudo systemctl start pcscd".',
  'cards.status.no-card': 'No card was found. Insert the card into the reader.',
  'cards.status.no-certificate': 'No card with a certificate was found. Insert it and try again.',
} as const;
