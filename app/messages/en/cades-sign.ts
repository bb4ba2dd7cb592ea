export const cadesSign = {
  'cades-sign.commitment-not-oid':
    'A PDF or CMS signature cannot state the commitment "{commitment}". Give an OID, or one of {allowed}.',
  'cades-sign.policy-not-oid': 'A PDF or CMS signature names its policy by an OID, and "{id}" is not one.',
  'cades-sign.several-files': 'A .p7m or .p7s signs one file. To sign several at once, use the packaging asice-cades.',
  'cades-sign.other-packaging': 'To add a signer to {name}, use the packaging {own}.',
  'cades-sign.data-needed':
    '{name} does not hold the data that it signs, and this needs it. Supply it as detached data.',
  'cades-sign.data-unchecked':
    'The data that {name} signs was not supplied, so it was not compared with the signature.',
  'cades-sign.not-its-data': '{data} is not the data that {name} signs.',
  'cades-sign.other-data': 'The data is not what was signed.',
  'cades-sign.entry-changed': '{entry} has changed or is missing.',
  'cades-sign.no-listing': 'No manifest says what {entry} signs.',
  'cades-sign.earlier-broken': 'Signature {number} in this file does not verify. {reason}',
  'cades-sign.plain-cms':
    'Signature {number} is plain CMS, not CAdES: it does not sign which certificate is its own, so it cannot be raised to a level.',
  'cades-sign.evidence-record': '{name} is preserved by an evidence record, which any addition could break.',
  'cades-sign.older-archive':
    '{name} has an archive timestamp of an older kind, which this addition would break. It can only be renewed, or signed whole in a container.',
  'cades-sign.entry-sealed':
    'A timestamp or a signature in {name} covers {entry}, and changing that would break it. The container can still be renewed or take another signer.',
  'cades-sign.would-break': 'This addition would break an earlier signature or timestamp in {name}.',
  'cades-sign.self-check': 'The new signature does not verify, so nothing was written. {reason}',
  'cades-sign.trailing-bytes':
    '{count, plural, one {# unsigned byte} other {# unsigned bytes}} after the end of {name} will be left out.',
  'cades-sign.now-binary': '{name} is in a text encoding. The result is binary, without any mail headers.',
  'cades-sign.no-signer': '{name} holds no signature.',
  'cades-sign.pdf-in-container':
    'The PDF goes into a container, which many recipients cannot open. For a signature inside the PDF, use --packaging pades.',
} as const;
