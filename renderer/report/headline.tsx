import type { ReactNode } from 'react';
import type { SignatureReport, VerificationReport } from '../../app/validation/report.js';
import { api } from '../state/app.js';
import { suppliedFilesOf, type SignedEntry } from '../state/entries.js';
import { attempt } from '../state/messages.js';
import { dataName, supplyData } from '../state/opening.js';
import { changeAnchors } from '../state/trust.js';
import { recheck } from '../state/workspace.js';
import { text } from '../texts/catalogue.js';
import { Button } from '../widgets/button.js';
import { Notice, Warnings } from '../widgets/notice.js';
import { NoLists } from './no-lists.js';
import { signerName } from './signer-name.js';
import { fileStanding, isPartial, isUnreadable } from './standing.js';
import { VerdictBanner } from './verdict-banner.js';

const { verdict } = text;
const NAMES_SHOWN = 3;

const isUnanchored = (signature: SignatureReport): boolean => signature.subIndication === 'NO_CERTIFICATE_CHAIN_FOUND';
const isUntrustedDemo = (signature: SignatureReport): boolean =>
  isUnanchored(signature) && signature.integrity === 'intact' && signature.signer?.demo === true;

function fewNames(names: readonly string[]): readonly string[] {
  if (names.length <= NAMES_SHOWN) return names;
  return [...names.slice(0, NAMES_SHOWN), verdict.others(names.length - NAMES_SHOWN)];
}

function explain(report: VerificationReport): { reason: string; advice: string | null } {
  const { signatures, indication, objection } = report;
  if (objection) return { reason: objection.reason, advice: objection.advice };
  if (indication === 'TOTAL_PASSED') {
    const names = [...new Set(signatures.filter((one) => one.countersigns === null).map(signerName))];
    const reason = verdict.signedBy(fewNames(names));
    return { reason, advice: signatures.some(isPartial) ? verdict.outside : null };
  }
  const worst = signatures.filter((signature) => signature.indication === indication);
  if (worst.every(isUntrustedDemo)) return { reason: verdict.demoUntrusted, advice: verdict.demoNext };
  const [first] = worst;
  const share = worst.length < signatures.length ? verdict.share(worst.length, signatures.length) : '';
  return {
    reason: `${first && isUnreadable(first) ? verdict.unreadable : (first?.reason ?? '')} ${share}`,
    advice: first?.advice ?? (indication === 'TOTAL_FAILED' ? verdict.doNotRely : verdict.notYet),
  };
}

/** The verdict on a file, what must not be missed beside it, and the buttons that can settle an open one. */
export function Headline({ entry, report }: { entry: SignedEntry; report: VerificationReport }): ReactNode {
  const { signatures, missingData } = report;
  const standing = fileStanding(report);
  const demoUntrusted = signatures.some(isUntrustedDemo);
  const supplied = suppliedFilesOf(entry);
  // The unsigned files that came with it are among what each signature leaves out, and have a notice of their own.
  const partlyUnsigned =
    missingData.length === 0 && signatures.some(({ coverage }) => coverage.uncovered.length > supplied.unsigned.length);
  const needsLists = report.trustedLists.length === 0 && signatures.some((one) => isUnanchored(one) && !one.demo);
  const chooseData = async (): Promise<void> => {
    const files = await attempt(api.chooseDetached(entry.file.id));
    if (files) supplyData(entry, files);
  };

  return (
    <div className="stack tight" aria-live="polite">
      <VerdictBanner standing={standing} {...explain(report)} />
      {supplied.unsigned.length > 0 && (
        <Notice
          tone="caution"
          title={verdict.unsignedFiles(fewNames(supplied.unsigned.map(({ name }) => name)))}
          actions={
            <Button onClick={() => recheck({ ...entry, detached: supplied.covered })}>
              {verdict.checkWithout(supplied.unsigned.length)}
            </Button>
          }
        >
          {verdict.unsignedFilesWhy(entry.file.name)}
        </Notice>
      )}
      {signatures.some((signature) => signature.demo) && (
        <Notice
          tone="demo"
          title={text.common.demo}
          actions={
            demoUntrusted && <Button onClick={() => changeAnchors(api.addAnchors('demo'))}>{verdict.trustDemo}</Button>
          }
        >
          {demoUntrusted ? verdict.trustDemoWhy : verdict.demo}
        </Notice>
      )}
      {(standing === 'demo' || standing === 'unconfirmed') && partlyUnsigned && (
        <Notice tone="caution" title={verdict.partial}>
          {verdict.partialWhy}
        </Notice>
      )}
      {missingData.length > 0 && (
        <Notice
          tone="info"
          title={verdict.missingData}
          actions={
            <Button look="primary" onClick={chooseData}>
              {verdict.chooseData}
            </Button>
          }
        >
          {verdict.missingNames(missingData.map((uri) => dataName(uri) || verdict.unnamedData).join(', '))}
        </Notice>
      )}
      {standing === 'unconfirmed' && needsLists && <NoLists />}
      <Warnings warnings={report.warnings.filter((warning) => warning !== report.objection?.reason)} />
    </div>
  );
}
