/** Why XML cannot be read, canonicalised or added to. */
export const xml = {
  'xml.misdeclared-encoding':
    '{name} is not well-formed XML at line 1, column 1: it names {declared} as its encoding, but is not saved in it.',
  'xml.cannot-add-in-wide-encoding':
    'A signature cannot be added inside {name}, whose encoding is UTF-32 or EBCDIC. Save it as UTF-8, or sign it in a container.',
  'xml.cannot-add-in-encoding':
    'A signature cannot be added inside {name}, whose encoding is {declared}. Save it as UTF-8, or sign it in a container.',
  'xml.parser-limit': '{name} is over a limit of the XML parser: {reason}.',
  'xml.unknown-encoding': '{name} cannot be read. {reason}. Save it as UTF-8.',
  'xml.malformed': '{name} is not well-formed XML at line {line}, column {column}: {reason}.',
  'xml.external-entity':
    '{name} takes content from elsewhere (the external entity "{entity}"), which is never loaded. Put that content in the document itself.',
  'xml.disposed': '{name} was used after it was disposed of.',
  'xml.name.document': 'The document',
  'xml.name.inserted': 'The content to insert',
  'xml.beside-root': 'Nothing can be inserted beside the root element.',
  'xml.input-removed': 'What was in the input cannot be removed.',
  'xml.cannot-add-there':
    'Nothing can be added at that place in {name} without changing how it reads, as happens when its DOCTYPE supplies elements or attributes there. Remove the DOCTYPE, or sign the document in a container.',
  'xml.relative-namespace':
    '{name} uses the relative namespace name "{namespace}", for which XML signatures are not defined. Give it an absolute name (such as one that starts with "urn:" or "https:"), or sign the file in a container.',
  'xml.no-canonical-form': 'A signed part of {name} has no canonical form.',
  'xml.duplicate-id': 'The ID "{id}" occurs more than once in {name}.',
  'xml.xpath.here-outside': 'The XPath "{expression}" cannot be used: here() is outside the document.',
  'xml.xpath.id-not-literal': 'The XPath "{expression}" cannot be used: id() needs a literal.',
  'xml.xpath.unknown-name': 'The XPath "{expression}" cannot be used: it uses an unknown prefix, function or variable.',
  'xml.xpath.syntax': 'The XPath "{expression}" cannot be used: it is not XPath 1.0.',
  'xml.xpath.not-nodes': 'The XPath "{expression}" cannot be used: it does not select nodes.',
} as const;
