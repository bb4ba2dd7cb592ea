/** What the rules find in one revision, before it is judged for any one signature. */
import type { Message, MessageId } from '../../../messages/message.js';
import type { PdfDictionary } from '../../../pdf/objects.js';
import type { Comparison } from './comparison.js';
import type { PageMarks } from './page-marks.js';
import type { Permission } from './permissions.js';

interface Nature {
  readonly kind: 'allowed' | 'other';
  /** The least that a certification must permit. `more`: none permits it. Undefined: all do, or it cannot be told. */
  readonly needs?: Permission | 'more';
  /** A reader sees it as content. Every `other` change counts as such. */
  readonly isContent?: true;
  /** It fails every earlier signature, certified or not. */
  readonly altersPages?: true;
}

const UNEXPLAINED: Nature = { kind: 'other', needs: 'more' };
const PAGES: Nature = { kind: 'other', needs: 'more', altersPages: true };
const ANNOTATION: Nature = { kind: 'other', needs: 'annotations' };
const OVERLAY: Nature = { kind: 'other', needs: 'forms' };

/** Each is told by the sentence `revision.<name>`. */
export const NATURES = {
  signed: { kind: 'allowed', needs: 'forms' },
  timestamped: { kind: 'allowed' },
  'validation-data': { kind: 'allowed' },
  housekeeping: { kind: 'allowed' },
  'empty-signature-field': { kind: 'allowed', needs: 'forms' },
  'timestamp-shown': { kind: 'allowed', needs: 'forms', isContent: true },
  'visible-field': { kind: 'allowed', needs: 'forms' },
  'unsigned-appearance': { kind: 'allowed', needs: 'forms', isContent: true },
  filled: { kind: 'allowed', needs: 'forms', isContent: true },
  'form-redrawn': { kind: 'allowed', needs: 'forms', isContent: true },
  'over-picture': { kind: 'allowed', needs: 'forms', isContent: true },
  'over-text': OVERLAY,
  'over-annotation': OVERLAY,
  'over-unknown': OVERLAY,
  'page-redrawn': PAGES,
  'pages-redrawn': PAGES,
  'page-added': PAGES,
  'pages-removed': PAGES,
  'pages-reordered': PAGES,
  'annotation-added': ANNOTATION,
  'annotation-changed': ANNOTATION,
  'annotation-removed': ANNOTATION,
  'annotations-reordered': ANNOTATION,
  'page-tree': UNEXPLAINED,
  'page-settings': UNEXPLAINED,
  'field-added': UNEXPLAINED,
  'field-removed': UNEXPLAINED,
  'field-changed': UNEXPLAINED,
  'signature-changed': UNEXPLAINED,
  'form-settings': UNEXPLAINED,
  dangling: UNEXPLAINED,
  replaced: UNEXPLAINED,
  actions: UNEXPLAINED,
  layers: UNEXPLAINED,
  attachments: UNEXPLAINED,
  structure: UNEXPLAINED,
  permissions: UNEXPLAINED,
  encryption: UNEXPLAINED,
  'document-settings': UNEXPLAINED,
  appended: { kind: 'other' },
  ambiguous: { kind: 'other' },
  'not-compared': { kind: 'other' },
} satisfies Partial<Record<NameOf<MessageId>, Nature>>;

type NameOf<Id> = Id extends `revision.${infer Name}` ? Name : never;
export type ChangeName = keyof typeof NATURES;

export const natureOf = (name: ChangeName): Nature => NATURES[name];

export interface Change {
  readonly what: ChangeName;
  readonly page?: number | undefined;
  /** The field that it changes, which a lock may forbid. */
  readonly field?: string;
  /** What else the sentence names, such as a key. */
  readonly subject?: string;
  readonly reason?: Message;
}

/** The step from one revision to the next, as the rules see it and fill it in. */
export interface Step {
  readonly comparison: Comparison;
  /** Where the earlier revision ends in the file. */
  readonly start: number;
  readonly marks: PageMarks;
  readonly changes: Change[];
  /** What the layout gains, by object number. */
  readonly newFields: Map<number, PdfDictionary>;
  readonly newWidgets: Map<number, number>;
  /** The fields that got a signature, which may bring restrictions. */
  readonly signedFields: PdfDictionary[];
}
