/** Files, stored state and limits. */
export const common = {
  'common.unexpected': 'Unexpected failure: {reason}',
  'common.cancelled': 'Cancelled.',
} as const;
