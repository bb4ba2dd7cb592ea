/** Signing and extending a PDF. */
export const padesSign = {
  'pades-sign.several-files': 'A PDF signature lies inside one PDF. Sign the files one by one, or in a container.',
  'pades-sign.not-pdf': '{name} is not a PDF, so it cannot take a PDF signature. Choose another packaging.',
  'pades-sign.unknown-certification': '"{value}" is not a certification. Choose one of: {allowed}.',
  'pades-sign.field-and-box': 'A signature field has its own place. Choose a field or a box, not both.',
  'pades-sign.image-unseen': 'A picture needs a visible signature. Choose a box, or a field that has one.',
  'pades-sign.box.no-page': 'The PDF has no page {page}. Its last page is {count, number}.',
  'pades-sign.box.off-page':
    'The box must have an area and lie on page {page, number}, which is {width, number} by {height, number} points.',
  'pades-sign.reason-twice':
    'A PDF signature states either a reason, or a commitment or policy (ETSI EN 319 142-1). Leave one out.',
  'pades-sign.not-indirect': 'A part of the document that must change is not an object of its own.',
  'pades-sign.no-page': 'The PDF has no page that can hold a signature.',
  'pades-sign.unsound':
    '{name} is damaged, or can be read in more than one way. {reason} Save a new copy from a PDF program and sign that, or sign this one in a container.',
  'pades-sign.not-found-again': 'A signature cannot be found in the result.',
  'pades-sign.not-intact': 'The signature does not match the document, or cannot be checked.',
  'pades-sign.self-check': 'The result did not pass its own check, so nothing was written. {reason}',
  'pades-sign.not-extended': 'The signature in the field "{field}" does not verify, so it is not extended. {reason}',
  'pades-sign.earlier-broken': 'The earlier signature in the field "{field}" does not verify. {reason}',
  'pades-sign.would-break':
    'An earlier signature would no longer pass, with this finding: {reason} Choose an empty place or an empty field, or sign invisibly.',
  'pades-sign.no-changes':
    'An earlier signature permits no changes to {name}, not even another signature. Sign it in a container instead.',
  'pades-sign.all-locked':
    'An earlier signature locks the fields of {name}, so none can be added. Sign in a field that it left open, or in a container.',
  'pades-sign.certify.not-first':
    'Only the first signature can certify a PDF, and {name} is signed or timestamped already. Sign without certifying.',
  'pades-sign.permissions.none':
    'The permissions of {name} do not allow adding a signature or a timestamp. Give the owner’s password, or sign it in a container.',
  'pades-sign.permissions.only-fields':
    'The permissions of {name} allow signing only in its own fields: {names}. Choose one, or give the owner’s password.',
  'pades-sign.field.signed': 'The field "{field}" is signed already. Choose another, or none.',
  'pades-sign.field.other-names': 'No empty signature field is called "{field}". The PDF has: {names}.',
  'pades-sign.field.none': 'The PDF has no empty signature field, so it cannot be signed in "{field}".',
  'pades-sign.field.locked': 'An earlier signature locks the field "{field}".',
  'pades-sign.field.read-only': 'The field "{field}" is read-only.',
  'pades-sign.seed.unmet': 'The field "{field}" sets conditions for its signature. {requirement}',
  'pades-sign.seed.kind': 'It requires a kind of signature that Sealwright does not make: {allowed}.',
  'pades-sign.seed.unsupported': 'Sealwright cannot meet the one called {key}.',
  'pades-sign.seed.reason': 'The reason must be one of: {allowed}.',
  'pades-sign.seed.no-reason': 'No reason may be given.',
  'pades-sign.seed.hash': 'The hash must be one of: {allowed}.',
  'pades-sign.seed.certify': 'It must certify the document with the permission "{permission}".',
  'pades-sign.seed.not-certify': 'It must not certify the document.',
  'pades-sign.seed.timestamp': 'It must have a timestamp. Name a timestamp authority.',
  'pades-sign.seed.certificate': 'This certificate does not meet the one called {key}.',
} as const;
