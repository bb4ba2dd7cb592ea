export const cadesSign = {
  'cades-sign.commitment-not-oid':
    'A PDF or CMS signature cannot state the commitment "{commitment}". Give an OID, or one of {allowed}.',
  'cades-sign.policy-not-oid': 'A PDF or CMS signature names its policy by an OID, and "{id}" is not one.',
  'cades-sign.ed448':
    'An Ed448 key cannot make a PDF or CMS signature here, since that needs the SHAKE256 digest. Use a container or another key.',
} as const;
