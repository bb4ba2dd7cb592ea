import { plural } from '../format.js';

export const identities = {
  title: 'Identities',
  lead: 'Who you can sign as. Cards appear when you insert them. Passwords and PINs are never stored.',
  add: 'Add a key file…',
  useDemo: 'Use the demo identity',
  scanning: 'Looking for cards…',
  empty: 'No identity yet',
  emptyHow: 'Insert your smart card or token, or add a key file (.p12, .pfx or PEM) from your certificate provider.',
  sources: { token: 'Card', pkcs12: 'Key file', pem: 'Key file', demo: 'Demo' },
  issued: (issuer: string, date: string): string => `Issued by ${issuer}, valid until ${date}`,
  preferred: 'Default signer',
  loginKey: 'for logging in',
  expiresSoon: (when: string): string => `Expires ${when}`,
  missing: 'The key file is not where it was',
  pin: { low: 'Few PIN tries left', 'final-try': 'Last PIN try', locked: 'PIN locked' },
  forget: 'Forget',
  forgetNamed: (name: string): string => `Forget ${name}`,
  moduleFault: 'A card driver is not working',
};

export const cards = {
  states: {
    scanning: { title: 'Looking for cards…', how: 'If yours is not in the reader yet, insert it.' },
    'no-driver': {
      title: 'No card driver is installed',
      how: 'To use a card, install its issuer’s software or OpenSC and start Sealwright again, or add the driver in Settings.',
    },
    'driver-fault': { title: 'A card driver is not working', how: 'Settings says why, under Card drivers.' },
    'no-service': {
      title: 'The smart-card service is not running',
      how: 'Start it: pcscd on Linux (sudo systemctl start pcscd), or “Smart Card” in Windows’ Services. On macOS, plug the reader in again.',
    },
    'no-reader': {
      title: 'No card reader is connected',
      how: 'Plug in the reader or token. If it is plugged in, try another port.',
    },
    'no-card': { title: 'Insert your card', how: 'It appears here as soon as the reader sees it.' },
    'unknown-card': {
      title: 'The card is not recognised',
      how: 'Check which way up it is. If that is right, install its issuer’s software, or add the driver in Settings.',
    },
    ready: {
      title: 'The card has no certificate for this',
      how: 'Insert another card, or ask its issuer whether its certificates are active and still valid.',
    },
  },
  loginKey: 'This key is for logging in, not for signing',
  loginKeyWhy:
    'Its signature is not a qualified one, and recipients may reject it. Choose the card’s signing key instead.',
  ownDialog: 'This card takes no PIN here.',
  perSignature: {
    sure: (count: number): string =>
      plural(count, {
        one: 'The reader will ask twice: to open the card, and for the signature.',
        other: 'After it is opened, this card asks on the reader again, once for each of the # files.',
      }),
    maybe: (count: number): string =>
      plural(count, {
        one: 'The reader may ask twice: to open the card, and for the signature.',
        other: 'After it is opened, this card may ask on the reader again, once for each of the # files.',
      }),
    ownDialog: (count: number): string =>
      plural(count, {
        one: 'Your card’s software may ask for it in a window of its own.',
        other: 'Your card’s software may ask for your PIN once for each of the # files.',
      }),
  },
};

export const pins = {
  title: 'Card PINs',
  ok: 'PIN not locked',
  mustChange: 'PIN must be changed',
  mustChangeWhy: 'This card wants a new PIN before it signs.',
  mustChangeWhere: 'This card wants a new PIN first. Change it under Identities in Sealwright.',
  lockedWhy: 'The PIN is locked. Your PUK unblocks it.',
  withPad: 'PIN pad',
  actions: { 'change-pin': 'Change PIN…', 'unblock-pin': 'Unblock…' },
  done: { 'change-pin': 'The PIN is changed.', 'unblock-pin': 'The PIN is unblocked. Use the new one from now on.' },
  proof: { 'change-pin': 'Current PIN', 'unblock-pin': 'PUK' },
  pukHint: 'It came with your card, usually in the envelope with the PINs.',
  newPin: 'New PIN',
  repeat: 'New PIN again',
  onPad: {
    'change-pin': 'On the card reader, type your current PIN twice, and then the new one as often as it asks.',
    'unblock-pin': 'On the card reader, type your PUK, and then the new PIN as often as it asks.',
  },
  onPadNow: 'Follow the card reader now. Its cancel key stops this.',
  puk: {
    low: 'A wrong PUK was entered before. Only a few tries are left.',
    'final-try': 'This is the last try for the PUK. After another wrong one, only the card’s issuer can help.',
    locked: 'The PUK is locked. Only the card’s issuer can help.',
  },
};

export const login = {
  logIn: 'Log in',
  logInWithCard: 'Log in with my card',
  logOut: 'Log out',
  out: 'Not logged in',
  why: 'Logging in proves that the card is yours and makes it the default signer. Verifying never needs it.',
  as: (name: string): string => `Logged in as ${name}`,
  since: (time: string): string => `Since ${time}. It ends when you remove the card, lock the screen or stay idle.`,
  qualified: 'Qualified signing certificate',
  notQualified: 'Signing certificate is not qualified',
  device: 'On a qualified device',
  notDevice: 'Not on a qualified device',
  noSigning: 'No signing certificate on this card',
  ended: {
    logout: 'You are logged out.',
    'card-removed': 'You were logged out because the card was removed.',
    'screen-locked': 'You were logged out because the screen was locked.',
    idle: 'You were logged out after a time without activity.',
  },
  token: {
    title: 'Make a Web eID token by hand',
    lead: 'For testing a web service. Whoever holds the token can log in to that site as you.',
    origin: 'Site',
    nonce: 'The site’s challenge',
    make: 'Make the token',
    result: 'Token',
  },
};

export const consent = {
  titles: {
    sign: 'Confirm your signature',
    countersign: 'Confirm your counter-signature',
    login: 'Log in to Sealwright',
    webcrypto: 'Allow the use of your key?',
    'web-login': 'Log in to a website',
    'web-certificate': 'Share your certificate with a website',
    'web-sign': 'Sign for a website',
    'open-keystore': 'Open your key file',
    'tsa-password': 'Timestamp authority password',
    passphrase: 'Passphrase for stored keys',
    'change-pin': 'Change your PIN',
    'unblock-pin': 'Unblock your PIN',
  },
  confirm: {
    sign: 'Sign',
    countersign: 'Counter-sign',
    login: 'Log in',
    webcrypto: 'Allow once',
    'web-login': 'Log in',
    'web-certificate': 'Share',
    'web-sign': 'Sign',
    'open-keystore': 'Open',
    'tsa-password': 'Save',
    passphrase: 'Continue',
    'change-pin': 'Change',
    'unblock-pin': 'Unblock',
  },
  files: (count: number): string => plural(count, { one: 'You are signing', other: 'You are signing # files' }),
  login: 'Your card proves who you are. No document is signed.',
  site: 'The request comes from',
  webLogin: 'Continue only if this is the site that you are visiting. It will learn your name and certificate.',
  webCertificate: 'It will learn your name and certificate. Nothing is signed yet.',
  hashOnly: 'Sealwright cannot show what you are signing',
  hashOnlyWhy: 'The site sent only a hash of it. Your signature is binding: continue only if you trust this site.',
  rawData: 'This is not a document that you previewed',
  rawDataWhy: (operation: string, size: string): string =>
    `The Sealwright window asks to use your key (${operation}) on ${size} of data. Cancel unless you expect this.`,
  keystore: 'Sealwright remembers where this file is, never its password.',
  tsaAccount: (username: string): string => `For the account ${username} at`,
  newPassphrase: 'This system has no keychain. Choose a passphrase to protect stored keys; it cannot be recovered.',
  oldPassphrase: 'This system has no keychain, so your passphrase protects stored keys.',
  choose: 'Identity',
  secrets: {
    password: 'Password',
    pin: 'PIN',
    key: 'Second PIN',
    card: 'Card PIN',
    signing: 'Signing PIN',
    passphrase: 'Passphrase',
    repeat: 'Passphrase again',
  },
  signingPin: 'Your PIN for signing, often called PIN2.',
  loginPin: 'Your PIN for logging in, often called PIN1.',
  ownPin: 'The signing key on this card has a PIN of its own, apart from the card’s.',
  twoPins: 'Unusual cards',
  twoPinsHint:
    'Only if your card’s own software asks for two PINs in a row for one signature: type the first above and the second here. Otherwise leave this empty.',
  mismatch: 'The two do not match yet.',
  pinPad: 'You will type your PIN on the card reader.',
  pinPadNow: 'Type your PIN on the card reader now. To stop, press its cancel key.',
  pin: {
    low: 'A wrong PIN was entered before. Only a few tries are left.',
    'final-try': 'This is the last try. Another wrong PIN locks the card.',
    locked: 'The PIN is locked. Unblock it with your PUK, under Identities in Sealwright.',
  },
  override: 'Use it anyway',
  busy: 'Checking…',
  waitingForPad: 'Waiting…',
};
