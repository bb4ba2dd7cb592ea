import { isAbsolute } from 'node:path';
import * as z from 'zod/mini';
import { nullable, optional } from 'zod/mini';
import { LIMITS } from '../../app/common/limits.js';
import { CERTIFICATIONS, PACKAGINGS } from '../../app/signature/choices.js';
import { settingsChange } from '../settings/format.js';
import type { WireCalls } from './channels.js';

const text = z.string().check(z.maxLength(4096));
const id = z.string().check(z.regex(/^[\w.:-]{1,128}$/));
const list = <T extends z.ZodMiniType>(item: T): z.ZodMiniArray<T> =>
  z.array(item).check(z.maxLength(LIMITS.openedFiles.max));
const ids = list(id);
const count = z.int().check(z.nonnegative());
const none = z.tuple([]);

const extras = optional(
  z.strictObject({
    at: optional(z.iso.datetime({ offset: true })),
    trust: optional(ids),
    evidence: optional(ids),
    trustedLists: optional(ids),
    password: optional(text),
  }),
);

const destination = optional(z.enum(['beside', 'choose']));

const signing = {
  destination,
  level: optional(z.enum(['B', 'T', 'LT', 'LTA'])),
  padding: optional(z.enum(['pkcs1', 'pss'])),
  hash: optional(z.enum(['SHA-256', 'SHA-384', 'SHA-512'])),
  commitment: optional(text),
  roles: optional(z.array(text).check(z.maxLength(32))),
  place: optional(
    z.partial(z.strictObject({ street: text, city: text, region: text, postalCode: text, country: text })),
  ),
  policy: optional(z.strictObject({ id: text, hash: text, digest: text, url: optional(text) })),
  mimeType: optional(text),
  description: optional(text),
};

const distance = z.number().check(z.nonnegative());
const extent = z.number().check(z.positive());

const fileChoices = z.strictObject({
  file: id,
  packaging: z.enum(PACKAGINGS),
  password: optional(text),
  field: optional(text),
  visible: optional(
    z.strictObject({ page: z.int().check(z.positive()), x: distance, y: distance, width: extent, height: extent }),
  ),
});

const signRequest = {
  ...signing,
  files: ids.check(z.minLength(1)),
  together: optional(z.boolean()),
  packaging: optional(z.enum(PACKAGINGS)),
  profile: optional(text),
  parent: optional(text),
  soleSigner: optional(z.boolean()),
  detached: optional(ids),
  perFile: optional(list(fileChoices)),
  pdf: optional(z.partial(z.strictObject({ reason: text, certify: z.enum(CERTIFICATIONS), picture: id }))),
};

const onSignature = { file: id, detached: ids, signature: optional(text) };

/** The arguments of every call. Objects are strict, so no option of a verb, such as a path, can ride along. */
export const SCHEMAS: { readonly [Name in keyof WireCalls]: z.ZodMiniType<Parameters<WireCalls[Name]>> } = {
  start: none,
  drop: z.tuple([list(z.string().check(z.refine((path) => path === '' || isAbsolute(path))))]),
  openDialog: z.tuple([z.enum(['files', 'folder'])]),
  openWaiting: none,
  openDemo: none,
  read: z.tuple([id, count, count.check(z.lte(LIMITS.previewBytes.max))]),
  reveal: z.tuple([id]),
  openExternally: z.tuple([id]),
  openEntry: z.tuple([id, z.string().check(z.maxLength(65_535))]),
  openSignedVersion: z.tuple([id, count]),
  saveCopy: z.tuple([id]),
  verify: z.tuple([id, ids, extras]),
  chooseExtras: z.tuple([z.enum(['trust', 'evidence', 'trustedLists'])]),
  chooseDetached: z.tuple([id]),
  validateCertificate: z.tuple([id, extras]),
  saveReport: z.tuple([ids.check(z.minLength(1)), z.enum(['html', 'pdf'])]),
  profiles: none,
  pdfLayout: z.tuple([id, optional(text)]),
  choosePicture: none,
  plan: z.tuple([z.strictObject({ ...signRequest, identity: optional(id) })]),
  sign: z.tuple([id, z.strictObject({ ...signRequest, identity: nullable(id) })]),
  countersign: z.tuple([id, z.strictObject({ ...signing, ...onSignature, identity: nullable(id) })]),
  extend: z.tuple([
    id,
    z.strictObject({
      ...onSignature,
      destination,
      level: z.enum(['T', 'LT', 'LTA']),
      demoTsa: optional(z.boolean()),
      password: optional(text),
    }),
  ]),
  cancel: z.tuple([id]),
  answerLevelFailure: z.tuple([id, z.enum(['retry', 'keep', 'keep-all', 'abort'])]),
  identities: none,
  addKeystore: z.tuple([nullable(id)]),
  forgetIdentity: z.tuple([id]),
  changePin: z.tuple([id]),
  unblockPin: z.tuple([id]),
  login: z.tuple([nullable(id)]),
  logout: none,
  loginToken: z.tuple([text, text]),
  changeSettings: z.tuple([settingsChange]),
  askTsaPassword: none,
  addModule: none,
  removeModule: z.tuple([id]),
  anchors: none,
  addAnchors: z.tuple([nullable(z.union([z.literal('demo'), z.strictObject({ file: id })]))]),
  removeAnchor: z.tuple([id]),
  trustedLists: none,
  updateTrustedLists: none,
  browsers: none,
  registerBrowser: z.tuple([id, z.boolean()]),
  webcrypto: z.tuple([z.unknown()]),
};
