/** A file of any format: why it has nothing to verify, and what the things in it are called. */
export const file = {
  'file.empty': '{name} is empty.',
  'file.no-signature':
    '{name} has no signature. If its signature is a separate file, verify that file and supply this one as the signed data.',
  'file.unknown-kind':
    '{name} is not XML, a container, a PDF, a CMS file or a timestamp, and has no signature. If its signature is a separate file, verify that file and supply this one as the signed data.',
  'file.foreign-signature':
    '{name} holds {format, select, cms {a CMS signature in a form} timestamp {an evidence record} other {a Microsoft Office signature (OOXML)}} that is not supported. Sealwright verifies XML signatures, ASiC containers, PDFs, CMS files and timestamps.',

  'file.nested-too-deeply': 'Signed files lie more than {count} deep inside one another.',
  'file.changed-meanwhile': '{name} changed while it was being checked.',

  // These stand in lists, among file names.
  'file.item.whole-document': 'the whole document',
  'file.item.document': 'the document',
  'file.item.enclosed': 'the document inside the signature',
  'file.item.statements': "the signer's statements (such as the time and the certificate)",
  'file.item.counter-signed': 'the counter-signed signature',
  'file.item.unnamed': 'an unnamed file',
  'file.item.part-of': 'part of {name}',
  'file.item.namesake': 'the supplied file {name}, which is not the signed one',
  'file.item.later-changes': 'what was changed after signing',
  'file.item.others': '{count, plural, one {{count} other item} other {{count} other items}}',
} as const;
