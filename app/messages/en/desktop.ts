/** The desktop app's main process: its menus, native dialogs and refusals. `&` marks a menu's access key. */
export const desktop = {
  'desktop.menu.file': '&File',
  'desktop.menu.open': '&Open…',
  'desktop.menu.open-folder': 'Open &Folder…',
  'desktop.menu.sign': '&Sign',
  'desktop.menu.save-report': 'Save &Report…',
  'desktop.menu.edit': '&Edit',
  'desktop.menu.view': '&View',
  'desktop.menu.home': '&Documents',
  'desktop.menu.identities': '&Identities',
  'desktop.menu.settings': 'Se&ttings',
  'desktop.menu.card': '&Card',
  'desktop.menu.login': 'Log &In…',
  'desktop.menu.logout': 'Log &Out',
  'desktop.menu.help': '&Help',
  'desktop.menu.demo': 'Try the &Demo',
  'desktop.menu.about': '&About Sealwright',

  'desktop.dialog.files': 'Open files to sign or verify',
  'desktop.dialog.folder': 'Open a folder to sign or verify its files',
  'desktop.dialog.detached': 'Choose the data that {name} signs',
  'desktop.dialog.trust': 'Choose certificates to trust for this check',
  'desktop.dialog.evidence': 'Choose certificates, revocation lists or OCSP responses',
  'desktop.dialog.trusted-lists': 'Choose trusted lists',
  'desktop.dialog.keystore': 'Choose your key file',
  'desktop.dialog.key-certificate': 'Choose the certificate of {name}',
  'desktop.dialog.module': "Choose the card's PKCS#11 module",
  'desktop.dialog.anchors': 'Choose certificates to trust',
  'desktop.dialog.destination': 'Choose a folder for the signed files',
  'desktop.dialog.picture': 'Choose a picture for your signature',
  'desktop.dialog.save-copy': 'Save a copy',
  'desktop.dialog.save-report': 'Save the report',

  'desktop.filter.keystores': 'Key files',
  'desktop.filter.certificates': 'Certificates',
  'desktop.filter.modules': 'PKCS#11 modules',
  'desktop.filter.pictures': 'Pictures',
  'desktop.filter.html': 'Web page',
  'desktop.filter.pdf': 'PDF document',
  'desktop.filter.all': 'All files',

  'desktop.replace-registration.message': 'Another program handles card logins in {name}.',
  'desktop.replace-registration.detail':
    'Sealwright can take its place. Turning this off later puts the other program back.',
  'desktop.replace-registration.confirm': 'Use Sealwright',

  'desktop.quit-while-signing.message': 'Sealwright is still signing.',
  'desktop.quit-while-signing.detail': 'The files that are finished have been saved. The rest will not be signed.',
  'desktop.quit-while-signing.confirm': 'Stop and Close',

  'desktop.picture.wrong-kind': '{name} is not a PNG or JPEG picture.',
  'desktop.picture.too-large':
    '{name} is too large for a signature. Choose a picture of at most {megabytes, number} MB.',

  'desktop.cancel': 'Cancel',
  'desktop.report-name': '{name} report',
  'desktop.version-name': '{name} (signed version {number})',
  'desktop.batch-report-name': 'Verification report',
  'desktop.start-failed': 'Sealwright could not start',

  'desktop.file.key-not-shown': 'A private key is never shown.',
  'desktop.file.could-be-program': '{name} could be a program, so Sealwright does not open it.',
  'desktop.file.not-opened': '{name} could not be opened: {failure}',
  'desktop.file.no-such-entry': 'The container holds no such file.',
  'desktop.file.no-signed-version': 'No whole version of this file is known to be what that signature signs.',
  'desktop.file.duplicate-entry': 'The container holds two files of this name. Do not rely on it.',

  'desktop.window-closed': 'The window was closed.',

  'desktop.file.link-or-device': 'This is a link or a device. Drop the file itself.',
  'desktop.file.not-local': 'This is not a file on this computer. Save it first.',
  'desktop.file.empty-folder': 'This folder holds no files.',
  'desktop.file.not-open': 'This file is not open. Open it again.',
  'desktop.file.changed': '{name} has changed since it was opened. Open it again.',
  'desktop.file.holds-key': '{name} holds a private key.',

  'desktop.report.not-verified': '{name} has not been verified yet.',
  'desktop.report.would-replace': 'The report would replace the signed file. Choose another name.',

  'desktop.identity.unavailable': 'This identity is not available. Insert its card, or choose another.',
  'desktop.identity.key-file-missing': 'The key file {path} is not there. Connect its drive, or add it again.',
  'desktop.identity.key-file-changed': '{path} has changed since it was added. Add it again.',
  'desktop.identity.temporary-keystore': 'This keystore is a temporary file. Save a copy, and add that.',

  'desktop.card-process-name': 'Sealwright card bridge',

  'desktop.login.required': 'Log in with your card first: the settings require it for signing.',
  'desktop.login.card-removed': 'The card was removed. Insert it and log in again.',
  'desktop.login.needs-card': 'Logging in takes a card; a keystore file will not do.',

  'desktop.tsa.not-http': "A timestamp authority's address starts with https:// or http://.",
  'desktop.tsa.credentials-in-address':
    'Leave the user name and password out of the address, which is stored as it is. Enter them apart.',
  'desktop.tsa.no-account': "Enter the timestamp authority's address and user name first.",

  'desktop.lists-offline': 'Sealwright is set to work offline. Turn that off to update the lists.',
  'desktop.keychain-locked':
    "The system's keychain would not open the stored keys. Unlock it, or allow Sealwright to use it.",

  'desktop.browser.unknown': 'There is no browser called "{id}".',
  'desktop.browser.registry-refused': 'Windows did not allow a change to {key}.',
  'desktop.browser.taken': 'Another program handles Web eID in {name}. Choose to replace it, or leave it.',

  'desktop.web-eid.not-for-signing':
    'A site may use only an RSA or ECDSA key that is for non-repudiation and cannot log in.',
  'desktop.web-eid.cancelled': 'The user cancelled.',
  'desktop.web-eid.card-unusable': 'The card could not be used.',
  'desktop.web-eid.malformed.cut-off': "The browser's message is not a Web eID request: it is cut off.",
  'desktop.web-eid.malformed.not-json': "The browser's message is not a Web eID request: it is not JSON in UTF-8.",
  'desktop.web-eid.malformed.field': 'The browser\'s message is not a Web eID request: "{field}" is missing or wrong.',
  'desktop.web-eid.malformed.hash-length':
    "The browser's message is not a Web eID request: the hash is not as long as a {hashFunction} one.",

  'desktop.refused.unknown-call': "The window's request was refused: there is no such call.",
  'desktop.refused.field': 'The window\'s request was refused: "{field}" of {call} is not valid.',
  'desktop.refused.argument': "The window's request was refused: an argument of {call} is not valid.",
  'desktop.refused.foreign-sender': "The window's request was refused: it did not come from the app.",
  'desktop.refused.job-running': "The window's request was refused: a job with this id is running.",
} as const;
