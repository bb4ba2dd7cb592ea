/** Signatures and timestamps in a PDF. */
export const pades = {
  'pades.document': 'the whole document',
  'pades.version': 'version {number, number} of {count, number} of the document',
  'pades.signed-bytes': 'the bytes that the signature names',
  'pades.outside-range': 'the rest of the file',
  'pades.enclosed-digest': "the document's digest",
  'pades.well-formed': 'The signature is well formed, and covers one whole version of the PDF.',
  'pades.not-comparable': 'No whole version of the document is covered, so it cannot be told what changed afterwards.',

  'pades.range.malformed': 'The byte range is missing, out of order, or reaches beyond the end of the file.',
  'pades.range.not-two-parts': "The byte range is not the two stretches before and after the signature's value.",
  'pades.range.late-start': 'The byte range leaves out the beginning of the file.',
  'pades.range.other-gap': "What the byte range leaves out is not exactly the signature's own value.",
  'pades.range.part-of-revision': 'The byte range does not end where a version of the document ends.',
  'pades.range.other-revision': 'The version of the document that the byte range covers does not show this signature.',

  'pades.removed': 'The signature in the field "{field}" was later removed from the document, or replaced.',
  'pades.moved': 'The signature in the field "{field}" was later put into the field "{other}".',
  'pades.swapped': 'What the signature in the field "{field}" states, such as its time or reason, was later rewritten.',

  'pades.damaged': 'The signature in the field "{field}" cannot be read. {reason}',
  'pades.no-value': 'The place for its value is empty.',
  'pades.no-signer': 'It holds no signer.',
  'pades.unsupported': 'The signature in the field "{field}" is of a kind that Sealwright cannot check ({kind}).',
  'pades.several-signers': 'One signature field holds {count, number} signers, and PDF allows only one.',
  'pades.not-detached': 'The signature carries content of its own, which a signature of this kind in a PDF must not.',
  'pades.padding':
    'The space after the signature value is not empty. Nothing signs what it holds, and nothing shows it.',
  'pades.pkcs1.named': 'The certificate is in the signed part of the document.',
  'pades.pkcs1.statements': "The signer's statements are in the signed part of the document.",
  'pades.pkcs1.mismatch': "The signature value does not match the document and the signer's key.",

  'pades.ambiguous':
    'The signed version can be read in more than one way, so programs may show it differently. {description}',
  'pades.advice.ask-for-sound-pdf': 'Ask the signer to save the document as a new PDF, and to sign that.',

  'pades.timestamp.mismatch': 'The timestamp is not for this data.',
  'pades.timestamp.unknown-hash': 'The timestamp uses a hash that is not supported.',
  'pades.timestamp.changed-afterwards': 'The document was changed after it was timestamped. {change}',
} as const;
