appId: org.sealwright.desktop
productName: Sealwright
artifactName: ${name}-${version}-${os}-${arch}.${ext}
icon: main/assets/icon.png
publish: null

directories:
  # The root package is the library; `npm run build` writes the app as a package of its own.
  app: dist/desktop
  buildResources: main/assets
  output: release

# Everything is bundled, the XML parser's WebAssembly included, except the two native modules.
files:
  - package.json
  - dist
  - '!node_modules'
  - from: ../../node_modules/pkcs11js
    to: node_modules/pkcs11js
    filter: [package.json, LICENSE, index.js, build/Release/pkcs11.node]
  - from: ../../node_modules/koffi
    to: node_modules/koffi
    filter: [package.json, LICENSE.txt, index.js, src/koffi/index.js, src/koffi/src/static.js]
  # koffi's binary. npm installs only the one for this system.
  - from: ../../node_modules/@koromix
    to: node_modules/@koromix
    filter: ['*/package.json', '*/index.js', '*/*/koffi.node', '!*/musl_*/*']
asarUnpack: ['**/*.node']
# Both use N-API, so the builds for Node load in Electron too.
npmRebuild: false
extraResources:
  - from: LICENSE
    to: LICENSE

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableCookieEncryption: false # No cookie is ever stored, and this would ask for the keychain at every start.
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  loadBrowserProcessSpecificV8Snapshot: false
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

fileAssociations:
  - { ext: asice, name: ASiC-E container, mimeType: application/vnd.etsi.asic-e+zip, role: Viewer }
  - { ext: sce, name: ASiC-E container, mimeType: application/vnd.etsi.asic-e+zip, role: Viewer }
  - { ext: bdoc, name: ASiC-E container, mimeType: application/vnd.etsi.asic-e+zip, role: Viewer }
  - { ext: edoc, name: ASiC-E container, mimeType: application/vnd.etsi.asic-e+zip, role: Viewer }
  - { ext: asics, name: ASiC-S container, mimeType: application/vnd.etsi.asic-s+zip, role: Viewer }
  - { ext: scs, name: ASiC-S container, mimeType: application/vnd.etsi.asic-s+zip, role: Viewer }
  - { ext: xades, name: XML signature, mimeType: application/x-xades+xml, role: Viewer }
  - { ext: xsig, name: XML signature, mimeType: application/x-xades+xml, role: Viewer }
  - { ext: p7m, name: Signed file, mimeType: application/pkcs7-mime, role: Viewer }
  - { ext: p7s, name: CMS signature, mimeType: application/pkcs7-signature, role: Viewer }
  - { ext: tsr, name: Timestamp, mimeType: application/timestamp-reply, role: Viewer }
  - { ext: tst, name: Timestamp, mimeType: application/vnd.etsi.timestamp-token, role: Viewer }
  - { ext: tsd, name: Timestamped file, mimeType: application/timestamped-data, role: Viewer }

linux:
  target: [deb, AppImage]
  # `sealwright` is the command.
  executableName: sealwright-desktop
  category: Office
  synopsis: Sign documents and verify signatures
  maintainer: The Sealwright authors
  # Offered under "Open with", without becoming the default for these.
  mimeTypes: [application/xml, application/pdf]

deb:
  depends:
    - libgtk-3-0 | libgtk-3-0t64
    - libasound2 | libasound2t64
    - libnss3
    - libgbm1
    - libxss1
    - libxtst6
    - libsecret-1-0
  recommends: [opensc-pkcs11, pcscd]

win:
  target: nsis

nsis:
  oneClick: false
  # electron-builder registers file associations only for an installation for all users.
  perMachine: true

mac:
  target: dmg
  category: public.app-category.business
  hardenedRuntime: true
  entitlements: main/assets/entitlements.plist
  entitlementsInherit: main/assets/entitlements.plist
  fileAssociations:
    - { ext: xml, name: XML document, role: Viewer, rank: Alternate }
    - { ext: pdf, name: PDF document, role: Viewer, rank: Alternate }
