/** The syntax of CMS. */
export const cms = {
  'cms.malformed': 'The CMS signature is damaged: {reason}.',
  'cms.content-not-octets': 'its content is not a string of bytes',
  'cms.lengths-disagree': 'a part of it does not end where it says',
} as const;
