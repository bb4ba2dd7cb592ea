/**
 * Every text of the windows. A translation is a folder like `en` whose parts have the same types.
 * The menus and the system's dialogs are in native.json.
 */
import { common, frame, home } from './en/frame.js';
import { cards, consent, identities, login, pins } from './en/identities.js';
import { certificate, report, verdict } from './en/report.js';
import { settings } from './en/settings.js';
import { extend, job, preview, signing } from './en/signing.js';

export const text = {
  common,
  frame,
  home,
  verdict,
  report,
  certificate,
  preview,
  signing,
  extend,
  job,
  identities,
  cards,
  pins,
  login,
  consent,
  settings,
};
