/** What the demo's services refuse. */
export const demo = {
  'demo.other-computer': 'Only the computer that made a demo certificate can confirm it.',
  'demo.offline': 'No server was asked, because offline mode is on.',
} as const;
