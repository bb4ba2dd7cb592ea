/** The syntax of CMS. */
export const cms = {
  'cms.malformed': 'The CMS signature is damaged: {reason}.',
  'cms.content-not-octets': 'its content is not a string of bytes',
  'cms.damaged-attribute': 'an attribute is not a type with its values',
  'cms.lengths-disagree': 'a part of it does not end where it says',
} as const;
