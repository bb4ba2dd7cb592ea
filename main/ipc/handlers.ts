import { shell } from 'electron';
import { PROFILES } from '../../app/formats/xades/profiles.js';
import { askForNewPin } from '../consent/new-pin.js';
import { openEntry, openExternally, readRange, saveCopy } from '../files/actions.js';
import { chooseDetached, chooseExtras, openDemo, openDialog, openPaths } from '../files/opening.js';
import { files } from '../files/registry.js';
import { openSignedVersion, saveReport, validateCertificate, verify } from '../files/reports.js';
import { identitiesChanged, identityList, refreshIdentities } from '../identities/catalogue.js';
import { addKeystore, addModule, forgetIdentity, removeModule } from '../identities/manage.js';
import { countersign, extend } from '../jobs/amend.js';
import { choosePicture, pdfLayout } from '../jobs/pdf-choices.js';
import { plan } from '../jobs/plan.js';
import { runJob, runningJob } from '../jobs/running.js';
import { sign } from '../jobs/sign.js';
import { endLogin, logIn, loginToken } from '../login/session.js';
import { loginChanged } from '../login/state.js';
import { askTsaPassword } from '../settings/tsa-password.js';
import { changeSettings, settingsView } from '../settings/preferences.js';
import { anchors, distrust, trust } from '../trust/anchors.js';
import { trustedListsView, updateLists } from '../trust/lists.js';
import { listBrowsers, setBrowserRegistration } from '../web-eid/browsers.js';
import { emit } from '../windows/main-window.js';
import type { Handlers } from './dispatch.js';

for (const signal of [identitiesChanged, loginChanged]) signal.listen(() => emit('identities', identityList()));

export const HANDLERS: Omit<Handlers, 'start' | 'openWaiting'> = {
  drop: openPaths,
  openDialog,
  openDemo,
  read: readRange,
  reveal: (file) => shell.showItemInFolder(files.get(file).path),
  openExternally,
  openEntry,
  openSignedVersion,
  saveCopy,

  verify,
  chooseExtras,
  chooseDetached,
  validateCertificate,
  saveReport,

  profiles: () => Object.entries(PROFILES).map(([name, { title }]) => ({ name, title })),
  pdfLayout,
  choosePicture,
  plan,
  sign: (id, request) => runJob(id, (job) => sign(job, request)),
  countersign: (id, request) => runJob(id, (job) => countersign(job, request)),
  extend: (id, request) => runJob(id, (job) => extend(job, request)),
  cancel: (id) => runningJob(id)?.cancel(),
  answerLevelFailure: (id, choice) => runningJob(id)?.answer(choice),

  identities: () => refreshIdentities().then(identityList),
  addKeystore: async (file) => (await addKeystore(file))?.identity ?? null,
  forgetIdentity,
  changePin: (pin) => askForNewPin('change-pin', pin),
  unblockPin: (pin) => askForNewPin('unblock-pin', pin),
  login: logIn,
  logout: () => endLogin('logout'),
  loginToken,

  changeSettings: (change) => changeSettings(change).then(settingsView),
  askTsaPassword: () => askTsaPassword().then(settingsView),
  addModule,
  removeModule,
  anchors,
  addAnchors: trust,
  removeAnchor: distrust,
  trustedLists: trustedListsView,
  updateTrustedLists: () => updateLists(),
  browsers: listBrowsers,
  registerBrowser: setBrowserRegistration,

  webcrypto: async (message) => (await import('../webcrypto/serve.js')).serveWebCrypto(message),
};
