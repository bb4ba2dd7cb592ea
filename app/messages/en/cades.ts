/** What is found about CMS and CAdES signatures. */
export const cades = {
  'cades.well-formed': 'The signature is well-formed CMS.',
  'cades.plain':
    'It is a plain CMS signature, not CAdES: the signer did not sign which certificate is theirs, as an advanced signature requires.',
  'cades.no-key': "The signer's certificate is not in the signature, so its value cannot be checked.",
  'cades.wrong-value': "The signature value does not match what was signed and the signer's key.",
  'cades.unsupported-algorithm': 'The signature uses an algorithm or a key that is not supported.',
  'cades.value-needs-content': 'The signature value cannot be checked without the signed file.',
  'cades.too-large-without-attributes':
    'The signature has no signed attributes, and that form is not supported for content this large.',
  'cades.timestamp-as-signature': 'This is a timestamp, not a signature: its authority vouches only for a time.',
  'cades.unusual-content-type': 'What is signed is not marked as a file, but as data of the type {type}.',
  'cades.other-identifier': 'The signature names one certificate in its signed part, and another outside it.',
  'cades.attributes-not-der':
    'The signed attributes are not in the standard order or encoding (DER), so other programs may refuse the signature.',
  'cades.unreadable-evidence':
    '{count, plural, one {# certificate or revocation record} other {# certificates or revocation records}} in the signature could not be read.',
  'cades.attributes-signed': 'The signed attributes are in order.',
  'cades.attribute-not-single': 'The signed attribute {name} must have exactly one value, and does not.',
  'cades.no-message-digest': 'The signed attributes do not hold one digest of the content, so no content is signed.',
  'cades.no-content-type': 'The signer did not sign what type of content this is.',
  'cades.other-content-type': 'The signer signed another type of content than the signature now states.',
  'cades.other-algorithms': 'The signer signed other algorithms than the signature now states.',
  'cades.no-attributes': 'The signature has no signed attributes: it states neither a time nor a certificate.',
  'cades.attributes-as-content':
    'What is offered as the content is the signed attributes of a signature over something else.',
  'cades.countersigned-value': 'the value of signature {number, number}',
  'cades.counter-signature': 'It signs the value of the signature that holds it.',
  'cades.false-counter-signature': 'It does not sign the value of the signature that holds it.',
  'cades.trailing-bytes':
    '{count, plural, one {# byte follows} other {# bytes follow}} the signature in the file. Nobody signed that part.',
  'cades.mail-headers': 'The mail headers, such as the sender and the subject, are not signed.',
  'cades.timestamp.other-data': 'The timestamp was made over other data.',
  'cades.timestamp.no-content': 'The timestamp cannot be checked without the signed file.',
  'cades.timestamp.no-index': 'The archive timestamp has no readable list of what it covers.',
  'cades.timestamp.listed-item-gone': 'Something that the archive timestamp covers was changed or removed.',
} as const;
