/** What only an XML signature can be found to have. */
export const xades = {
  'xades.well-formed': 'It has the structure of an XML signature, and each reference names one thing.',
  'xades.malformed': 'The signature is malformed: {fault}',
  'xades.ambiguous': 'It is unclear what was signed. {reason}',
  'xades.unreadable-evidence':
    '{count, plural, one {{count} item} other {{count} items}} of evidence in the signature could not be read.',
  'xades.doctype': 'The file has a DOCTYPE, which no signature covers. Other programs may read other content by it.',
  'xades.cdata-in-text':
    'A CDATA section divides a text, or the encoding could hide one that does. Other programs may read only a part of that text.',
  'xades.comment-in-text':
    'A comment that is not signed divides the text of {paths}. Other programs may read only a part of that text.',
  'xades.no-properties': 'A plain XML signature has none.',
  'xades.properties-signed': 'A reference covers the whole of SignedProperties.',
  'xades.properties-unsigned':
    'The properties that state who signed and when are not covered by the signature, so they may have been replaced.',
  'xades.second-properties': 'The signature holds a second set of properties, which is not signed and was ignored.',
  'xades.counter-signature': "It refers to the other signature's value.",
  'xades.false-counter-signature':
    'It is presented as a counter-signature, but it does not sign the signature that holds it.',
  'xades.filtered-out': 'The signature names {names}, but its filters leave all of the content out.',
  'xades.signs-nothing': 'The signature covers no document, only its own properties.',
  'xades.key-info-signed': 'The certificate itself is signed, in KeyInfo.',
  'xades.no-key': "The signature holds neither the signer's certificate nor their key to check it with.",
  'xades.value-in-der':
    "The signature value fits the signer's key, but is encoded in DER, which XML signatures do not allow for ECDSA.",
  'xades.value-without-namespaces':
    "The signature value fits the signer's key only without the XML namespaces that the signature inherits from the elements around it, which the standard does not allow.",
  'xades.digest-without-namespaces':
    'The digest of {names} matches only without the XML namespaces that it inherits from the elements around it, which the standard does not allow.',
  'xades.xml-timestamp': 'Timestamps in XML form are not supported.',
  'xades.plain': 'A plain XML signature is not in a format that eIDAS recognises.',
} as const;
