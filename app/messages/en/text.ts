/** Ways to hold other texts. */
export const text = {
  'text.verbatim': '{text}',
  'text.paragraph': '{sentences}',
  'text.more': '{names} and {count} more',
  'text.about-file': '{file}: {message}',
} as const;
