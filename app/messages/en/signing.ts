/** Making, counter-signing and extending signatures, and running the verbs. */
export const signing = {
  'signing.unknown-packaging': '"{value}" is not a packaging to choose here. Use {allowed}.',
  'signing.unknown-level': '"{value}" is not a level to choose here. Use {allowed}.',
  'signing.unknown-profile': '"{value}" is not a profile to choose here. Use {allowed}.',
  'signing.bad-validation-time': 'The validation time is not a valid date.',
  'signing.eddsa':
    "The key is an EdDSA key, which the EU's validator does not accept by default. RSA and ECDSA keys are accepted.",
  'signing.batch-stopped': 'Not signed: the batch stopped when the key failed.',
  'signing.thread.failed': 'The work stopped unexpectedly: {reason}',
  'signing.thread.exited': 'The work stopped unexpectedly: exit status {status}',

  'signing.input.none': 'There is nothing to sign. Give at least one file.',
  'signing.input.digest-count': 'There must be one expected digest for each input.',
  'signing.input.empty': '{name} is empty, so there is nothing to sign.',
  'signing.input.changed': '{name} has changed since it was shown. Look at it again.',
  'signing.output.folder': 'Cannot write {output}: it is a folder.',
  'signing.output.is-input': '{output} is the signed data itself. Choose another name.',
  // These stand for a file's name in an error about something that is not yet written.
  'signing.name.signature': 'The signature',
  'signing.name.container': 'The new container',

  'signing.property.control-character': '{text} has a control character, which XML cannot hold.',
  'signing.property.empty-role': 'A role cannot be empty.',
  'signing.property.not-commitment':
    '"{commitment}" is not a commitment type. Use {allowed}, or a URI that is not an OID.',
  'signing.property.not-media-type': '"{mimeType}" is not a media type such as application/pdf.',
  'signing.policy.bad-id': 'A signature policy is named by a URI or an OID, which "{id}" is not.',
  'signing.policy.bad-url': 'The signature policy\'s address "{url}" is not a URL.',
  'signing.policy.bad-hash': '"{hash}" is not a hash for a signature policy. Use one of {allowed}.',
  'signing.policy.bad-digest': "The signature policy's digest is not a {hash} digest in base64.",

  'signing.profile.title.facturae': 'Facturae (Spain)',
  'signing.profile.title.fatturapa': 'FatturaPA (Italy)',
  'signing.profile.title.ksef': 'KSeF log-in request (Poland)',
  'signing.profile.title.bdoc': 'BDOC (Estonia)',
  'signing.profile.title.dian': 'DIAN (Colombia)',
  'signing.profile.packaging': 'The profile {title} allows only {allowed} packaging.',
  'signing.profile.level': 'The profile {title} allows only level {allowed}.',
  'signing.profile.no-policy': 'The profile {title} allows no signature policy.',
  'signing.profile.own-policy': 'The profile {title} has its own signature policy.',
  'signing.profile.no-street': 'The profile {title} has no street in the place of signing.',
  'signing.profile.key': 'The profile {title} needs a key of {allowed}, and this one is {key}.',
  'signing.profile.key-size': '{type} from {bits} bits',
  'signing.profile.either': '{first} or {second}',

  'signing.enveloped.not-xml': 'Cannot sign enveloped: {name} is not XML. Sign in a container instead.',
  'signing.enveloped.several-files':
    'Cannot sign enveloped: an enveloped signature goes into one document. Sign in a container instead.',
  'signing.enveloped.doctype':
    "{name} has a DOCTYPE, for which some validators, the EU's among them, refuse a signed document. Signing it in a container avoids that.",
  'signing.enveloped.utf-16':
    "{name} is in UTF-16, for which some validators, the EU's among them, refuse a signed document. Signing it in a container avoids that.",
  'signing.enveloped.leading-space':
    "{name} starts with white space, for which some validators, the EU's among them, refuse a signed document. Signing it in a container avoids that.",
  'signing.enveloped.data-in-signature':
    'An earlier signature holds data inside itself, which the new one will not cover.',
  'signing.enveloped.default-attributes':
    'The DOCTYPE of {name} gives attributes default values, which some validators count as content and others do not, so that some would call it changed. Remove the DOCTYPE, or sign the file in a container.',
  'signing.parent.not-enveloped': 'Only an enveloped signature has a parent element.',
  'signing.parent.not-one':
    'The signature must go into one element ({wanted}), and {name} has {count, plural, =0 {none} other {{count}}}.',
  'signing.parent.empty-extension': 'an empty ext:ExtensionContent element',
  'signing.parent.in-signature': 'That element of {name} belongs to a signature, and has no place for another.',
  'signing.parent.is-signature': '{name} is itself a signature, and has no place for another.',
  'signing.detached.needs-name': 'A detached signature finds its files by name, so "{name}" needs a name of its own.',

  'signing.entry-name.reserved':
    '"{name}" cannot go into a container: the container needs that name for itself. Rename it.',
  'signing.entry-name.not-plain': '"{name}" cannot go into a container: its name is not a plain file name. Rename it.',
  'signing.entry-name.repeated':
    '"{name}" cannot go into a container: another of the files has the same name. Rename it.',
  'signing.container.cannot-add': '{name} cannot be added to. {reason}',
  'signing.container.encrypted': '"{entry}" is encrypted.',
  'signing.container.no-place': 'The signature file of {name} has no place for another. Counter-sign it instead.',
  'signing.container.timestamped':
    '{name} has a timestamp or an evidence record over its entries, which a change to {entry} could break. Sign the whole file in a new container instead.',
  'signing.container.changed': '{name} changed while it was being signed.',

  'signing.cannot-add-to.pdf': '{name} is a PDF without a signature that can be added to. Sign it first.',
  'signing.countersign.pdf':
    'A signature in a PDF cannot be counter-signed. Add a signature of your own, which covers the earlier ones.',
  'signing.only-for-pdf': 'The option "{option}" is for a signature inside a PDF. Choose the packaging "pades".',
  'signing.cannot-add-to.unsigned': '{name} has no XML signature. Sign it first.',
  'signing.choose.no-such-id': 'No signature has the Id "{id}".',
  'signing.choose.repeated-id': 'Several signatures have the Id "{id}".',
  'signing.choose.several': 'The file has several signatures.',
  'signing.choose.one-of': 'Choose one of: {ids}.',
  'signing.choose.no-ids': 'Choose one of: (none has an Id).',
  'signing.xades.plain':
    'The signature {hasId, select, yes {"{id}"} other {without an Id}} is plain XMLDSig, not XAdES, so nothing can be added to it. Sign the file in a container instead.',
  'signing.xades.several-properties':
    'The signature {hasId, select, yes {"{id}"} other {without an Id}} has more than one set of qualifying properties, so nothing can be added to it. Sign the file in a container instead.',
  'signing.xades.old-version':
    'The signature {hasId, select, yes {"{id}"} other {without an Id}} is of a XAdES version before 1.3.2, which has no baseline levels. To preserve it, sign the file in a container at the level that you want.',
  'signing.xades.no-id': 'The signature has no Id by which to counter-sign it. Sign the file in a container instead.',

  'signing.earlier.broken':
    'The earlier {hasId, select, yes {signature "{id}"} other {signature}} is already broken: the content is not what its signer signed.',
  'signing.earlier.does-not-verify':
    'The signature {hasId, select, yes {"{id}"} other {without an Id}} does not verify. {reason}',
  'signing.earlier.data-needed': '{reason} An archive timestamp needs it as detached data.',
  'signing.earlier.data-unchecked': '{reason} The signature was not checked against it.',
  'signing.breaks.unknown':
    'There is no telling whether the signature {hasId, select, yes {"{id}"} other {without an Id}} would survive an addition. {reason} Sign the file in a container instead.',
  'signing.breaks.by-signature':
    'This signature would break the earlier signature {hasId, select, yes {"{id}"} other {without an Id}}, which covers the place where it would go.',
  'signing.breaks.by-counter-signature':
    'This counter-signature would break the earlier signature {hasId, select, yes {"{id}"} other {without an Id}}, which covers the place where it would go.',
  'signing.breaks.by-extension':
    'This extension would break the earlier signature {hasId, select, yes {"{id}"} other {without an Id}}, which covers the place where it would go.',
  'signing.instead.container': 'Sign the file in a container instead.',
  'signing.instead.countersign': 'Counter-sign it, or sign the file in a container instead.',
  'signing.instead.countersign-that': 'Counter-sign that signature, or sign the file in a container instead.',
  'signing.instead.extend-that': 'Extend only that signature, by its Id, or sign the file in a container.',
  'signing.sealed.refused':
    'The signature {hasId, select, yes {"{id}"} other {without an Id}} is sealed by an archive timestamp of the signature that it counter-signs, which any addition would break. Choose that outer signature instead.',
  'signing.sealed.stays':
    'The counter-signature {hasId, select, yes {"{id}"} other {without an Id}} stays at level {level}: an archive timestamp seals it.',
  'signing.sealed.without-evidence':
    'The counter-signature {hasId, select, yes {"{id}"} other {without an Id}} is sealed without its revocation evidence. To include that, extend every signature of the original file.',

  'signing.self-check.key-mismatch':
    'The key made a signature that its certificate does not verify. Check that the two belong together.',
  'signing.self-check.failed': 'The new signature does not verify, so nothing was written. {reason}',
  'signing.self-check.data-changed':
    'The new signature no longer matches its data, so nothing was written. Did a file change meanwhile?',

  'signing.tsa.required': 'This level needs a timestamp authority. Give its address.',
  'signing.tsa.not-http': "The timestamp authority's address must be an http or https URL.",
  'signing.tsa.offline': 'A timestamp cannot be had offline. Go online, or sign at level B.',
  'signing.tsa.not-trusted': 'The timestamp authority "{name}" is not one that you trust. {reason}',
  'signing.level.already': 'The file was at level {level} already.',
  'signing.level.kept-lower': 'Saved at level {reached}, not {wanted}. {reason}',
  'signing.level.expired':
    'The certificate of "{name}" expired on {at}, so a timestamp made now would prove nothing for the signature {hasId, select, yes {"{id}"} other {without an Id}}. Ask for a new signature.',
  'signing.evidence.none':
    'There is no revocation evidence for the signer of the signature {hasId, select, yes {"{id}"} other {without an Id}}. If that certificate is itself among your anchors, trust its issuer instead.',
  'signing.evidence.none-newer': 'No newer evidence was added for the signer. {reason}',
  'signing.evidence.no-certificate': "The signature does not hold its signer's certificate. Supply it as evidence.",
  'signing.evidence.root-not-trusted':
    '"{name}" is not among your trusted authorities. A recipient must trust it to confirm the signature.',
  'signing.evidence.ends-early':
    'The embedded evidence ends at "{name}", whose issuer was not found. It is complete only for a recipient who trusts that authority directly.',
} as const;
