/** A visible signature in a PDF. */
export const appearance = {
  'appearance.signed-by': 'Digitally signed by',
  'appearance.time': '{time, time}',
  'appearance.reason': 'Reason: {reason}',
  'appearance.box-too-small':
    'The box is too small for the name, the time and the reason. Choose a larger one, or leave out the reason or the picture.',
  'appearance.missing-characters':
    'The visible signature shows a question mark in place of these characters: {characters}. The signature itself has them.',
  'appearance.picture.unknown': '{name} is not a PNG or JPEG picture.',
  'appearance.picture.damaged': 'The picture {name} is damaged.',
  'appearance.picture.unusual-jpeg':
    '{name} is a kind of JPEG that cannot go into every PDF, such as CMYK. Save it as an RGB JPEG or as a PNG.',
} as const;
