import type { ReactNode } from 'react';
import { keyOf, message, paragraph } from '../../app/messages/message.js';
import type { SignatureReport, Verdict, VerificationReport } from '../../app/validation/report.js';
import { OpenSettings } from '../settings/open-settings.js';
import { api, settings } from '../state/app.js';
import { suppliedFilesOf, type SignedEntry } from '../state/entries.js';
import { attempt } from '../state/messages.js';
import { dataName, supplyData } from '../state/opening.js';
import { useStore } from '../state/store.js';
import { changeAnchors, updateTrustedLists, useTrustedLists } from '../state/trust.js';
import { recheck } from '../state/workspace.js';
import { formatList } from '../texts/format.js';
import { errorMessage, inWords, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Notice, Warnings } from '../widgets/notice.js';
import { signerName } from './signer-name.js';
import { isUnreadable, standingOf } from './standing.js';
import { VerdictBanner } from './verdict-banner.js';

const NAMES_SHOWN = 3;

const isUnanchored = (verdict: Verdict): boolean => verdict.subIndication === 'NO_CERTIFICATE_CHAIN_FOUND';
const isUntrustedDemo = (signature: SignatureReport): boolean =>
  isUnanchored(signature) && signature.integrity === 'intact' && signature.signer?.demo === true;

function fewNames(names: readonly string[]): string {
  if (names.length <= NAMES_SHOWN) return formatList(names);
  return formatList([
    ...names.slice(0, NAMES_SHOWN),
    t('report.verdict.others', { count: names.length - NAMES_SHOWN }),
  ]);
}

/** The reason and the advice under the headline. */
function explain({
  signatures,
  indication,
  objection,
  timestamped,
  headline,
}: VerificationReport): Verdict['messages'] {
  if (objection) return objection.messages;
  if (timestamped) return timestamped.messages;
  if (indication === 'TOTAL_PASSED') {
    const names = [...new Set(signatures.filter((one) => one.countersigns === null).map(signerName))];
    const addedTo = signatures.some(({ changesAfterSigning }) => changesAfterSigning === 'allowed');
    const reason = message(addedTo ? 'report.verdict.signed-then-added' : 'report.verdict.signed-by', {
      names: fewNames(names),
    });
    return { reason, advice: headline.gap ? message('report.verdict.outside') : null };
  }
  const worst = signatures.filter((signature) => signature.indication === indication);
  if (worst.every(isUntrustedDemo)) {
    return { reason: message('report.verdict.demo-untrusted'), advice: message('report.verdict.demo-next') };
  }
  const first = worst[0]!;
  const sentences = [isUnreadable(first) ? message('report.verdict.unreadable') : first.messages.reason];
  if (worst.length < signatures.length) {
    sentences.push(message('report.verdict.share', { count: worst.length, total: signatures.length }));
  }
  const usualAdvice = message(indication === 'TOTAL_FAILED' ? 'report.verdict.do-not-rely' : 'report.verdict.not-yet');
  return { reason: paragraph(sentences), advice: first.messages.advice ?? usualAdvice };
}

interface Props {
  readonly entry: SignedEntry;
  readonly report: VerificationReport;
  /** Goes between the verdict and the notices. */
  readonly children?: ReactNode;
}

/** The verdict on a file, what must not be missed beside it, and the buttons that can settle an open one. */
export function Headline({ entry, report, children }: Props): ReactNode {
  const { signatures, missingData, timestamped } = report;
  const standing = standingOf(report.headline);
  const demoUntrusted = signatures.some(isUntrustedDemo);
  const supplied = suppliedFilesOf(entry);
  // The unsigned files that came with it are among what each signature leaves out, and have a notice of their own.
  const partlyUnsigned =
    missingData.length === 0 && signatures.some(({ coverage }) => coverage.uncovered.length > supplied.unsigned.length);
  const judged = timestamped ? [timestamped] : signatures;
  const needsLists = report.trustedLists.length === 0 && judged.some((one) => isUnanchored(one) && !one.demo);
  const inBanner = report.objection && keyOf(report.objection.messages.reason);
  const chooseData = async (): Promise<void> => {
    const files = await attempt(api.chooseDetached(entry.file.id));
    if (files) supplyData(entry, files);
  };

  return (
    <div className="stack tight" aria-live="polite">
      <VerdictBanner standing={standing} {...explain(report)} />
      {children}
      {supplied.unsigned.length > 0 && (
        <Notice
          tone="caution"
          title={t('report.verdict.unsigned-files', { names: fewNames(supplied.unsigned.map(({ name }) => name)) })}
          actions={
            <Button onClick={() => recheck({ ...entry, detached: supplied.covered })}>
              {t('report.verdict.check-without', { count: supplied.unsigned.length })}
            </Button>
          }
        >
          {t('report.verdict.unsigned-files-why', { signed: entry.file.name })}
        </Notice>
      )}
      {judged.some((one) => one.demo) && (
        <Notice
          tone="demo"
          title={t('frame.demo')}
          actions={
            demoUntrusted && (
              <Button onClick={() => changeAnchors(api.addAnchors('demo'))}>{t('report.verdict.trust-demo')}</Button>
            )
          }
        >
          {demoUntrusted ? t('report.verdict.trust-demo-why') : t('report.verdict.demo')}
        </Notice>
      )}
      {(standing === 'demo' || standing === 'unconfirmed') && partlyUnsigned && (
        <Notice tone="caution" title={t('report.verdict.partial')}>
          {t('report.verdict.partial-why')}
        </Notice>
      )}
      {missingData.length > 0 && (
        <Notice
          tone="info"
          title={t(timestamped ? 'report.verdict.missing-stamped-data' : 'report.verdict.missing-data')}
          actions={
            <Button look="primary" onClick={chooseData}>
              {t(timestamped ? 'report.verdict.choose-stamped-data' : 'report.verdict.choose-data')}
            </Button>
          }
        >
          {t('report.verdict.missing-names', {
            names: missingData.map((uri) => dataName(uri) || t('report.verdict.unnamed-data')).join(', '),
          })}
        </Notice>
      )}
      {report.headline.standing === 'unconfirmed' && needsLists && <NoLists />}
      <Warnings warnings={report.messages.warnings.filter((warning) => keyOf(warning) !== inBanner)} />
    </div>
  );
}

/** On the first day this is why a good signature cannot be confirmed, so the cure is at hand. */
function NoLists(): ReactNode {
  const view = useTrustedLists();
  const { offline } = useStore(settings);
  const download = (
    <Button look="primary" disabled={view?.updating} onClick={updateTrustedLists}>
      {view?.updating ? t('report.verdict.downloading') : t('report.verdict.download')}
    </Button>
  );
  const sentences = [message('report.verdict.no-lists-why')];
  if (offline) sentences.push(message('settings.lists.offline'));
  else if (view?.error && !view.updating) sentences.push(errorMessage(view.error));
  return (
    <Notice tone="info" title={t('report.verdict.no-lists')} actions={offline ? <OpenSettings /> : download}>
      {inWords(paragraph(sentences))}
    </Notice>
  );
}
