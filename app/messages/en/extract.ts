/** Taking the content out of a signed file. */
export const extract = {
  'extract.not-verified': 'Extracting is not verifying: nothing here says that a signature or a timestamp is valid.',
  'extract.nothing.pdf':
    '{name} is a PDF, so there is nothing to unwrap: its signatures are inside the document itself.',
  'extract.nothing.document': 'There is nothing to unwrap in {name}: it is the signed document itself.',
  'extract.nothing.xml':
    'There is nothing to unwrap in {name}: what is signed is the document itself, or a separate file.',
  'extract.nothing.detached': 'There is nothing to unwrap in {name}: what it is for is a separate file.',
  'extract.nothing.covered':
    'There is nothing to extract from {name}: no signature or timestamp covers a whole file in it.',
  'extract.unsigned': '{name} has no signature or timestamp in a supported form, so it has no signed content.',
  'extract.too-many-layers': '{name} is wrapped more than {count} times.',
  'extract.not-a-folder': '{path} is a link or a file, and nothing is written through it.',
  'extract.own-file': '{path} is an input, or was just extracted, and is not replaced. Choose another folder.',
} as const;
