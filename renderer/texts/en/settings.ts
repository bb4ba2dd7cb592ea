import { plural } from '../format.js';

export const settings = {
  title: 'Settings',
  open: 'Open Settings',
  general: {
    title: 'General',
    theme: 'Appearance',
    themes: { system: 'Same as the system', light: 'Light', dark: 'Dark' },
    offline: 'Work offline',
    offlineHint: 'Contact no server. Without fresh evidence, some signatures cannot be confirmed.',
  },
  tsa: {
    title: 'Timestamp authority',
    lead: 'It proves when you signed, so that signatures outlive your certificate. It sees only a hash, never the document.',
    url: 'Address',
    urlHint: 'From your certificate provider. Leave it empty to sign without timestamps.',
    username: 'User name',
    usernameHint: 'Only if the authority gave you one.',
    setPassword: 'Set the password…',
    changePassword: 'Change the password…',
    saved: 'The timestamp authority is saved.',
    cleared: 'No timestamp authority is set now.',
  },
  lists: {
    title: 'EU trusted lists',
    lead: 'The official lists of trust providers. They decide whether a signature is qualified.',
    none: 'Not downloaded yet.',
    age: (count: number, when: string): string =>
      plural(count, { one: `# list, downloaded ${when}.`, other: `# lists; the oldest was downloaded ${when}.` }),
    update: 'Update now',
    updating: 'Updating…',
    offline: 'They are not updated while you work offline.',
    failed: 'The last update failed',
    kept: 'The copies that were downloaded earlier stay in use.',
    missing: (count: number): string =>
      plural(count, {
        one: '# list is missing, so its providers are not recognised',
        other: '# lists are missing, so their providers are not recognised',
      }),
    whyMissing: (territory: string, reason: string): string => `${territory}: ${reason}`,
    each: 'Each list',
    summary: (services: number, issued: string): string =>
      plural(services, { one: `# service, issued ${issued}`, other: `# services, issued ${issued}` }),
    stale: 'Out of date',
    troubled: (count: number): string =>
      plural(count, {
        one: '# list is out of date or could not be updated.',
        other: '# lists are out of date or could not be updated.',
      }),
  },
  anchors: {
    title: 'Authorities that you trust',
    lead: 'Besides those on the EU lists: your company’s own authority, for example.',
    none: 'None added.',
    add: 'Add a certificate…',
  },
  modules: {
    title: 'Card drivers',
    lead: 'Installed drivers (PKCS#11 modules) are found by themselves. Add one if your card does not appear.',
    none: 'None found. Install your card issuer’s software, or OpenSC.',
    add: 'Add a driver…',
    cards: (count: number): string => plural(count, { one: '# card', other: '# cards' }),
  },
  login: {
    title: 'Login',
    require: 'Require logging in with a card before signing',
    requireHint: 'Verifying never needs it.',
    idle: 'Log out when idle for',
    minutes: (count: number): string => plural(count, { one: '# minute', other: '# minutes' }),
  },
  browsers: {
    title: 'Websites (Web eID)',
    lead: 'Let the Web eID extension of a browser use your card through Sealwright. You confirm every request.',
    none: 'No supported browser was found.',
    otherProgram: 'Another program does this now. You will be asked before it is replaced.',
  },
  about: (version: string, electron: string): string =>
    `Sealwright ${version}, on Electron ${electron}. Free software under the MIT licence.`,
};
