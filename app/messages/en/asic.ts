/** What only a container can be found to have. */
export const asic = {
  'asic.entry-in': '{entry} in {container}',
  'asic.well-formed': 'Its entries are unambiguous, and those that its format requires are there.',
  'asic.no-data': 'The container holds no data file.',
  'asic.several-files': 'An ASiC-S container holds one file, but this one holds {count}.',
  'asic.no-mimetype': 'The container does not state its type in a "mimetype" entry.',
  'asic.no-manifest': 'The container lacks its list of files, META-INF/manifest.xml.',
  'asic.manifest-names-absent': "The container's list of files names files that are not there: {names}.",
  'asic.manifest-omits': "The container's list of files omits {names}.",
  'asic.retyped': "The container's list of files calls {name} {given}, but it was signed as {signed}.",
  'asic.signed-lookalikes': 'These are all signed, but some systems unpack them as one file: {names}.',
  'asic.more-faults': 'The container has {count} faults of this kind in all.',
  'asic.timestamp-mismatch': "It does not match the container's files.",
  'asic.timestamp-without-subject': 'The container does not say which of its files this timestamp is for.',
  'asic.unknown-digest': 'Its digest is made with an unsupported algorithm.',
  'asic.item.listing': 'the signed list of files (ASiCManifest)',
  'asic.several-listings': 'Several lists of files claim to be the one for {entry}: {names}.',
  'asic.empty-listing': 'The list of files for {entry} names no file.',
  'asic.no-signer': 'There is no signer in {entry}.',
  'asic.encloses-content':
    'The signature holds content of its own. It was compared with what the container holds, and that content was not.',
  'asic.unverified-cms':
    'The container also holds a CMS file that is not named as a signature, and it was not verified.',
  'asic.evidence-records': 'Evidence records are not supported, so this was not verified: {names}.',
  'asic.no-signature-in': 'There is no signature in {names}.',
  'asic.not-whole.trailing-data':
    'All of the content must be signed, but no signature covers the data after the container.',
  'asic.not-whole.unverified': 'All of the content must be signed, but these entries were not verified: {names}.',
} as const;
