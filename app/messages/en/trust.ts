/** Trust anchors, trusted lists, and the standing under eIDAS. */
export const trust = {
  'trust.anchor.not-found': 'No anchor has the fingerprint {fingerprint}.',
  'trust.anchor.ambiguous': 'More than one anchor has the fingerprint {fingerprint}.',

  'trust.list.name': 'The trusted list',
  'trust.list.not-a-time': 'The trusted list cannot be used: its {path} is not a time.',
  'trust.list.not-base64': 'The trusted list cannot be used: {path} is not base64.',
  'trust.list.unannounced-signer':
    'The trusted list cannot be used: the list of lists does not name its signer, {name}.',
  'trust.list.doctype': 'The trusted list cannot be used: it has a DOCTYPE.',
  'trust.list.changed': 'The trusted list cannot be used: it was changed after it was signed.',
  'trust.list.uncheckable': 'The trusted list cannot be used: its signature cannot be checked.',
  'trust.list.unsigned-part': 'The trusted list cannot be used: its signature does not cover {path}.',
  'trust.list.unsigned': 'The trusted list cannot be used: it is not signed.',
  'trust.list.several-signatures': 'The trusted list cannot be used: it has more than one signature.',
  'trust.list.misplaced-signature': 'The trusted list cannot be used: its signature is out of place, at {path}.',
  'trust.list.partly-signed': 'The trusted list cannot be used: its signature does not cover the whole list.',
  'trust.list.transform':
    'The trusted list cannot be used: ETSI TS 119 612 does not allow its transform "{algorithm}".',
  'trust.list.sha1': 'The trusted list cannot be used: it is signed with SHA-1.',
  'trust.list.not-a-list': 'The trusted list cannot be used: it is not an ETSI TS 119 612 list.',
  'trust.list.version': 'The trusted list cannot be used: it has version "{version}", and only 5 and 6 are known.',
  'trust.list.no-sequence-number': 'The trusted list cannot be used: it has no sequence number.',
  'trust.list.not-list-of-lists': 'The trusted list cannot be used: it is not a list of lists.',
  'trust.list.unknown-signer':
    'The trusted list cannot be used: its signer, {name}, is neither pinned nor announced by a pivot. A newer Sealwright may know it.',
  'trust.list.older': 'The trusted list cannot be used: it is number {number}, older than number {known}.',
  'trust.list.stored-damaged': 'The stored trusted list {path} is damaged. Update the trusted lists to replace it.',
  'trust.list.other-territory': 'The trusted list cannot be used: it is for {territory}, not {expected}.',

  'trust.qualification.not-listed-at-issuance':
    'The issuer was not listed for qualified certificates of this kind when the certificate was issued.',
  'trust.qualification.not-listed-at-signing':
    'The issuer was not listed for qualified certificates of this kind at the time that counts for this signature.',
  'trust.qualification.not-granted-at-issuance':
    'The issuer did not have qualified status when the certificate was issued.',
  'trust.qualification.not-granted-at-signing':
    'The issuer did not have qualified status at the time that counts for this signature.',
  'trust.qualification.unknown-terms':
    'The trusted list describes the issuer in terms that are unknown or contradict each other.',
  'trust.qualification.not-stated':
    'Neither the certificate nor the trusted list says that this certificate is qualified.',
  'trust.qualification.overdue': 'That copy of the list was overdue for an update by then.',
  'trust.qualification.website':
    'The {territory} trusted list shows {provider} as a qualified provider, but the certificate is for a website.',
  'trust.qualification.no-device':
    'The {territory} trusted list shows {provider} as a qualified provider, but the key is not stated to be on a qualified device.',
  'trust.qualification.on-device':
    'The {territory} trusted list shows {provider} as a qualified provider, and the key is on a qualified device.',
  'trust.qualification.demo': 'A demo certificate is never qualified.',
  'trust.qualification.no-lists':
    'No trusted list of a member state is in use, and only those can show a qualified status.',
  'trust.qualification.list-missing':
    'The certificate claims to be qualified, but no trusted list of {territory} is in use.',
  'trust.qualification.unlisted': "The certificate's issuer is on no EU trusted list.",
} as const;
