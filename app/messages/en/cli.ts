/** The command's own errors, which reach its JSON. Its help, prompts and progress lines are not here. */
export const cli = {
  'cli.new-pin-entries-differ': 'The two entries differ. The PIN is unchanged.',
  'cli.timestamps-only':
    'sealwright: {file} is timestamped, not signed. To get the exit status of its timestamps, use --timestamps-only.',

  'cli.usage.two-secrets-from-input': 'Only one of --secret-file and --password-file can read standard input.',
  'cli.usage.tsa-user-needs-tsa': '--tsa-user needs --tsa.',
  'cli.usage.tsa-user-needs-password': '--tsa-user needs SEALWRIGHT_TSA_PASSWORD.',
  'cli.usage.incomplete-policy': 'A policy needs --policy and --policy-digest.',
  'cli.usage.output-and-out-dir': 'Give -o or --out-dir, not both.',
  'cli.usage.same-output': '{first} and {second} would be written under the same name.',
  'cli.usage.secret-encoding': 'Save {file} as UTF-8: its encoding cannot be told.',
  'cli.usage.one-key': 'Name one key: --p12 FILE, --key FILE --cert FILE, --card, --pkcs11 MODULE or --demo.',
  'cli.usage.token-needs-module': '--token needs --pkcs11 or --card.',
  'cli.usage.key-and-cert': '--key and --cert go together.',
  'cli.usage.card-and-module': 'Give --card or --pkcs11, not both.',
  'cli.usage.init-needs-module': '--pkcs11-init needs --pkcs11.',

  'cli.no-terminal.password':
    'The password of {file} is needed, and there is no terminal to ask on. Use --secret-file or SEALWRIGHT_SECRET.',
  'cli.no-terminal.key-pin':
    "The signing key's own PIN on {label} is needed, and there is no terminal to ask on. Use SEALWRIGHT_KEY_SECRET.",
  'cli.no-terminal.pin':
    'The PIN of {label} is needed, and there is no terminal to ask on. Use --secret-file or SEALWRIGHT_SECRET.',
  'cli.no-terminal.card-pin':
    "The card's PIN (not the signing key's) for {label} is needed, and there is no terminal to ask on. Use --secret-file or SEALWRIGHT_SECRET.",
  'cli.no-terminal.present-pin':
    'The present PIN of {label} is needed, and there is no terminal to ask on. Use --secret-file or SEALWRIGHT_SECRET.',
  'cli.no-terminal.puk':
    'The PUK of {label} is needed, and there is no terminal to ask on. Use --secret-file or SEALWRIGHT_PUK.',
  'cli.no-terminal.new-pin': 'The new PIN is needed, and there is no terminal to ask on. Use SEALWRIGHT_NEW_SECRET.',

  'cli.cards.different-holders': '{first} and {second} belong to different people. Name yours with --token.',
  'cli.cards.pin-for-either': 'The given PIN may be for {first} or {second}. Name one with --token.',
} as const;
