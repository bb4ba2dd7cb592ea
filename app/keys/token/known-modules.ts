/**
 * Where vendors install their modules. `$L` is each of Linux's library folders, `$S` Windows' System32 and `$P`
 * Program Files. OpenSC is last: where it and a vendor's module both show a card, the vendor's knows it better.
 */
export const KNOWN_MODULES: Readonly<Record<string, Partial<Record<NodeJS.Platform, string>>>> = {
  Belgium: {
    linux: '$L/libbeidpkcs11.so.0',
    darwin: '/Library/Belgium Identity Card/Pkcs11/beid-pkcs11.bundle/Contents/MacOS/libbeidpkcs11.dylib',
    win32: '$S/beidpkcs11.dll',
  },
  Portugal: {
    linux: '/usr/local/lib/libpteidpkcs11.so',
    darwin: '/usr/local/lib/libpteidpkcs11.dylib',
    win32: '$S/pteidpkcs11.dll',
  },
  Slovakia: {
    linux: '/usr/lib/eID_klient/libpkcs11_x64.so',
    darwin: '/Applications/eID_klient.app/Contents/Frameworks/libPkcs11.dylib',
    win32: '$P/eID_klient/pkcs11_x64.dll',
  },
  Czechia: {
    linux: '$L/libeopproxyp11.so',
    darwin: '/usr/local/lib/eOPCZE/libeopproxyp11.dylib',
    win32: '$S/eopproxyp11.dll',
  },
  Lithuania: {
    linux: '/usr/lib/mcard-pkcs11.so',
    darwin: '/Library/mCard/lib/mcard-pkcs11.so',
    win32: '$P/Softemia/mcard/mcard-pkcs11.dll',
  },
  Latvia: { linux: '/opt/latvia-eid/lib/eidlv-pkcs11.so' },
  Finland: { linux: '/usr/lib/Atostek-ID-PKCS11.so', darwin: '/Library/Atostek ID/Atostek-ID-PKCS11.dylib' },
  Croatia: {
    linux: '/usr/lib/akd/certiliamiddleware/pkcs11/libEidPkcs11.so',
    darwin: '/Library/AKD/pkcs11/libEidPkcs11.dylib',
    win32: '$P/AKD/Certilia Middleware/pkcs11/AkdEidPkcs11_64.dll',
  },
  Luxembourg: { linux: '/usr/lib/pkcs11/libgclib.so', win32: '$P/Gemalto/Classic Client/BIN/gclib.dll' },
  Spain: { win32: '$S/FNMT_P11_x64.dll' },
  'I.CA': {
    linux: '/usr/lib/pkcs11/libICASecureStorePkcs11.so',
    darwin: '/usr/local/lib/pkcs11/libICASecureStorePkcs11.dylib',
    win32: '$S/SecureStorePkcs11.dll',
  },
  'MONET+': {
    linux: '$L/libproidqcm11.so',
    darwin: '/usr/local/lib/ProIDPlus/libproidqcm11.dylib',
    win32: '$S/proidqcm11.dll',
  },
  IDPrime: {
    linux: '$L/libIDPrimePKCS11.so',
    darwin: '/usr/local/lib/libIDPrimePKCS11.dylib',
    win32: '$P/Gemalto/IDGo 800 PKCS#11/IDPrimePKCS1164.dll',
  },
  SafeNet: { linux: '/usr/lib/libeTPkcs11.so', darwin: '/usr/local/lib/libeTPkcs11.dylib', win32: '$S/eTPKCS11.dll' },
  AET: { linux: '/usr/lib/libaetpkss.so', darwin: '/usr/local/lib/libaetpkss.dylib', win32: '$S/aetpkss1.dll' },
  Bit4id: {
    linux: '/usr/lib/bit4id/libbit4opki.so',
    darwin: '/usr/lib/bit4id/libbit4opki.dylib',
    win32: '$S/bit4xpki.dll',
  },
  Certum: {
    linux: '$L/libcryptoCertum3PKCS.so',
    darwin: '/usr/local/lib/libcryptoCertum3PKCS.dylib',
    win32: '$S/cryptoCertum3PKCS.dll',
  },
  KIR: {
    linux: '$L/libccgraphitep11.so',
    win32: '$P/Krajowa Izba Rozliczeniowa S.A/Szafir 2.0/bin/CCGraphiteP11p.x64.dll',
  },
  Yubico: {
    linux: '$L/libykcs11.so.2',
    darwin: '/usr/local/lib/libykcs11.dylib',
    win32: '$P/Yubico/Yubico PIV Tool/bin/libykcs11.dll',
  },
  openCryptoki: { linux: '$L/libopencryptoki.so.0' },
  OpenSC: {
    linux: '$L/opensc-pkcs11.so',
    darwin: '/Library/OpenSC/lib/opensc-pkcs11.so',
    win32: '$P/OpenSC Project/OpenSC/pkcs11/opensc-pkcs11.dll',
  },
};
