/** Every sentence for people, in ICU MessageFormat. An id begins with the name of the part that holds it. */
import { advice } from './en/advice.js';
import { appearance } from './en/appearance.js';
import { asic } from './en/asic.js';
import { cades } from './en/cades.js';
import { cadesSign } from './en/cades-sign.js';
import { cards } from './en/cards.js';
import { check } from './en/check.js';
import { cli } from './en/cli.js';
import { cms } from './en/cms.js';
import { common } from './en/common.js';
import { consent } from './en/consent.js';
import { demo } from './en/demo.js';
import { desktop } from './en/desktop.js';
import { extract } from './en/extract.js';
import { file } from './en/file.js';
import { frame } from './en/frame.js';
import { identities } from './en/identities.js';
import { keys } from './en/keys.js';
import { login } from './en/login.js';
import { pades } from './en/pades.js';
import { padesSign } from './en/pades-sign.js';
import { pdf } from './en/pdf.js';
import { pki } from './en/pki.js';
import { preview } from './en/preview.js';
import { proof } from './en/proof.js';
import { report } from './en/report.js';
import { revision } from './en/revision.js';
import { settings } from './en/settings.js';
import { signScreen } from './en/sign-screen.js';
import { signing } from './en/signing.js';
import { stamped } from './en/stamped.js';
import { text } from './en/text.js';
import { trust } from './en/trust.js';
import { verdict } from './en/verdict.js';
import { view } from './en/view.js';
import { webcrypto } from './en/webcrypto.js';
import { xades } from './en/xades.js';
import { xml } from './en/xml.js';
import { xmldsig } from './en/xmldsig.js';
import { zip } from './en/zip.js';

// The parts stay apart: copying them into one object would add 8 ms to every command.
export const ENGLISH = {
  advice,
  appearance,
  asic,
  cades,
  'cades-sign': cadesSign,
  cards,
  check,
  cli,
  cms,
  common,
  consent,
  demo,
  desktop,
  extract,
  file,
  frame,
  identities,
  keys,
  login,
  pades,
  'pades-sign': padesSign,
  pdf,
  pki,
  preview,
  proof,
  report,
  revision,
  settings,
  'sign-screen': signScreen,
  signing,
  stamped,
  text,
  trust,
  verdict,
  view,
  webcrypto,
  xades,
  xml,
  xmldsig,
  zip,
};

type Parts = typeof ENGLISH;
export type MessageId = { [Part in keyof Parts]: keyof Parts[Part] }[keyof Parts];

export type EnglishText<Id extends MessageId> = Id extends `${infer Part extends keyof Parts}.${string}`
  ? Parts[Part][Id & keyof Parts[Part]] & string
  : never;

/** Undefined for an id that this release does not have. */
export function englishText(id: string): string | undefined {
  const part: Readonly<Record<string, string>> | undefined = ENGLISH[id.slice(0, id.indexOf('.')) as keyof Parts];
  return part?.[id];
}
