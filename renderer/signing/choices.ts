/** The signing options as the form holds them, and as a request carries them. */
import type {
  Certification,
  FileChoices,
  FileId,
  FileInfo,
  Level,
  Packaging,
  Placement,
  SignRequest,
} from '../../main/ipc/contract.js';
import { isCades } from '../report/signer-name.js';
import { isPdf, passwordOf, type SignedEntry, type UnsignedEntry } from '../state/entries.js';
import { createStore, useStore } from '../state/store.js';

export const COMMITMENTS = ['approval', 'origin', 'creation', 'sender', 'receipt', 'delivery'] as const;
export const PLACE_PARTS = ['street', 'city', 'region', 'postalCode', 'country'] as const;

/** The empty string leaves a choice to the default. */
export const DEFAULT_CHOICES = {
  level: '' as Level | '',
  packaging: '' as Packaging | '',
  profile: '',
  grouping: 'separately' as 'separately' | 'together',
  destination: 'beside' as 'beside' | 'choose',
  commitment: '' as (typeof COMMITMENTS)[number] | '',
  roles: '',
  street: '',
  city: '',
  region: '',
  postalCode: '',
  country: '',
  description: '',
  mimeType: '',
  parent: '',
  soleSigner: false,
  hash: '' as NonNullable<SignRequest['hash']> | '',
  padding: '' as NonNullable<SignRequest['padding']> | '',
  policyId: '',
  policyUrl: '',
  policyHash: 'SHA-256',
  policyDigest: '',
  reason: '',
  certify: '' as Certification | '',
  picture: undefined as FileInfo | undefined,
  placements: {} as Readonly<Record<FileId, Placement>>,
  /** The PDFs of a batch that go into a container, whatever the rest do. */
  inContainer: [] as readonly FileId[],
};

export type Choices = typeof DEFAULT_CHOICES;

const drafts = createStore<ReadonlyMap<string, Choices>>(new Map());

/** An entry's choices. They outlast a visit to another screen, and never carry over to another document. */
export function useChoices(entryId: string): [Choices, (choices: Choices) => void] {
  const all = useStore(drafts);
  return [all.get(entryId) ?? DEFAULT_CHOICES, (choices) => drafts.set(new Map(all).set(entryId, choices))];
}

const given = <Value extends string>(value: Value | ''): Value | undefined => (value.trim() as Value) || undefined;

/** What a counter-signature takes too. */
export function commonOptions(choices: Choices): Omit<SignRequest, 'identity' | 'files'> {
  const roles = choices.roles.split(';').flatMap((role) => given(role) ?? []);
  const place = PLACE_PARTS.flatMap((part) => (given(choices[part]) ? [[part, given(choices[part])]] : []));
  const policyId = given(choices.policyId);
  return {
    level: given(choices.level),
    destination: choices.destination,
    commitment: given(choices.commitment),
    roles: roles.length > 0 ? roles : undefined,
    place: place.length > 0 ? Object.fromEntries(place) : undefined,
    description: given(choices.description),
    mimeType: given(choices.mimeType),
    hash: given(choices.hash),
    padding: given(choices.padding),
    policy: policyId
      ? { id: policyId, hash: choices.policyHash, digest: choices.policyDigest.trim(), url: given(choices.policyUrl) }
      : undefined,
  };
}

export function signOptions(choices: Choices): Omit<SignRequest, 'identity' | 'files'> {
  return {
    ...commonOptions(choices),
    packaging: given(choices.packaging),
    profile: given(choices.profile),
    together: choices.grouping === 'together' || undefined,
    parent: given(choices.parent),
    soleSigner: choices.soleSigner || undefined,
  };
}

export const filesOf = (entry: UnsignedEntry | SignedEntry): readonly FileInfo[] =>
  entry.kind === 'unsigned' ? entry.files : [entry.file];

/** A .p7m and a container with CAdES signatures take a further signature of their own kind. */
function ownPackaging(entry: UnsignedEntry | SignedEntry, file: FileInfo): Packaging | undefined {
  if (isPdf(file)) return 'pades';
  const report = entry.kind === 'signed' ? entry.outcome?.value : undefined;
  if (report?.format === 'cms') return 'cades';
  return report?.signatures.some((signature) => isCades(report, signature)) ? 'asice-cades' : undefined;
}

/** The window's own defaults, which go file by file, and what was chosen for each PDF. */
export function fileOptions(
  entry: UnsignedEntry | SignedEntry,
  choices: Choices,
): Pick<SignRequest, 'perFile' | 'pdf'> {
  const files = filesOf(entry);
  if (choices.grouping === 'together' && files.length > 1) return {};
  const perFile = files.flatMap((file): FileChoices | [] => {
    if (choices.inContainer.includes(file.id)) return { file: file.id, packaging: 'asice' };
    // A national profile is one of XAdES, and brings its own packaging.
    const packaging = choices.packaging || (choices.profile ? undefined : ownPackaging(entry, file));
    if (!packaging) return [];
    if (packaging !== 'pades' || !isPdf(file)) return { file: file.id, packaging };
    return { file: file.id, packaging, password: passwordOf(entry, file.id), ...choices.placements[file.id] };
  });
  const pdf = { reason: given(choices.reason), certify: given(choices.certify), picture: choices.picture?.id };
  return { perFile, pdf };
}
