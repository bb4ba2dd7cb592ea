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
  'asic.unverified-cms':
    'The container also holds a CMS signature (CAdES, PKCS#7), which is not supported and was not verified.',
  'asic.evidence-records': 'Evidence records are not supported, so this was not verified: {names}.',
  'asic.no-signature-in': 'There is no signature in {names}.',
  'asic.not-whole.trailing-data':
    'All of the content must be signed, but no signature covers the data after the container.',
  'asic.not-whole.unverified': 'All of the content must be signed, but these entries were not verified: {names}.',
} as const;
