/** One signer of a PDF as the format-neutral model has it. */
import { message, type Message } from '../../messages/message.js';
import { faultsOr, indeterminate, passed, warning, type Finding } from '../../signature/finding.js';
import type { CoveredItem, Part, Signature, Statements } from '../../signature/model.js';
import type { ChangesAfter } from './changes/history.js';
import { certificationOf } from './changes/permissions.js';
import { SUB_FILTER, type SignatureEntries } from './dictionary.js';
import type { SecurityStore } from './evidence.js';
import type { FoundSignature } from './find-signatures.js';
import { levelsOf, type Additions } from './level.js';
import type { Signer } from './sub-filters.js';
import { readRelatedTimestamps } from './timestamps.js';

/** Where a signature dictionary stands in its file. */
export interface Surroundings {
  readonly found: FoundSignature;
  readonly name: Message;
  readonly part: Part;
  readonly placement: readonly Finding[];
  readonly changes: ChangesAfter;
  readonly additions: Additions;
  readonly store: SecurityStore;
}

export async function toModel(signer: Signer, surroundings: Surroundings): Promise<Signature> {
  const { signature, signerInfo } = signer;
  const { found, name, part, placement, changes, additions, store } = surroundings;
  if (signature.countersigns !== undefined) return { ...signature, part };

  const { field, view, dictionary, entries, revision } = found;
  const ownFindings = signature.findings['signature-format'].filter(({ status }) => status !== 'passed');
  const faults = [...placement, ...signer.findings, ...ownFindings];
  const related = await readRelatedTimestamps(store, entries.contents!.bytes, signature.value);
  return {
    ...signature,
    id: field || undefined,
    packaging: 'enveloped',
    level: levelsOf(signature, signerInfo, entries, additions),
    signer: signerOf(signer, entries),
    coverage: {
      covered: [{ kind: 'document', name, status: coverageStatusOf(signature) }],
      uncovered: changes.unsignedContent,
    },
    statements: revision === undefined ? signature.statements : statementsOf(signature.statements, entries),
    timestamps: [...signature.timestamps, ...related],
    part,
    revision: {
      field,
      length: revision === undefined ? undefined : found.end,
      certifies: revision === undefined ? undefined : certificationOf(view, dictionary),
      laterChanges: changes.laterChanges,
    },
    findings: { ...signature.findings, 'signature-format': faultsOr(faults, passed(message('pades.well-formed'))) },
  };
}

/** PAdES requires the signer to name the certificate. The older forms never did. */
function signerOf({ signature: { signer }, signerInfo }: Signer, { subFilter }: SignatureEntries): Signature['signer'] {
  if (!signerInfo || !signer.whenUnnamed) return signer;
  const detail = message('check.signing-certificate.unnamed');
  const whenUnnamed =
    subFilter === SUB_FILTER.cades
      ? indeterminate('NO_SIGNING_CERTIFICATE_FOUND', detail, message('advice.ask-for-standard-form'))
      : warning(detail);
  return { ...signer, whenUnnamed };
}

function coverageStatusOf({ signedItems }: Signature): CoveredItem['status'] {
  if (signedItems.some(({ status }) => status === 'changed')) return 'changed';
  return signedItems.every(({ status }) => status === 'intact') ? 'intact' : 'unchecked';
}

/** The dictionary lies in the signed bytes, so it is as much the signer's word as the signed attributes are. */
function statementsOf(attributes: Statements, { signingTime, location, reason }: SignatureEntries): Statements {
  return {
    ...attributes,
    present: true,
    signingTime: signingTime ?? attributes.signingTime,
    place: location ?? attributes.place,
    ...(reason !== undefined && { purpose: reason }),
  };
}
