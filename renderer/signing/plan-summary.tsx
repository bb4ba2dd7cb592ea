import { X } from 'lucide-react';
import { useEffect, useRef, type ReactNode, type RefObject } from 'react';
import type { ErrorData, FileId, SignPlan } from '../../main/ipc/contract.js';
import { OpenSettings } from '../settings/open-settings.js';
import { asksForPassword, type SignedEntry, type UnsignedEntry } from '../state/entries.js';
import type { Outcome } from '../state/outcome.js';
import { replace } from '../state/workspace.js';
import { errorText, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Facts } from '../widgets/facts.js';
import { LongList } from '../widgets/long-list.js';
import { Notice, Warnings } from '../widgets/notice.js';
import { Spinner } from '../widgets/placeholder.js';
import { Plain } from '../widgets/plain.js';
import type { Choices } from './choices.js';

interface Props {
  readonly entry: UnsignedEntry | SignedEntry;
  /** A counter-signature has no plan. */
  readonly plans: Outcome<readonly SignPlan[] | null> | undefined;
  readonly choices: Choices;
  /** The files whose signature is to go inside a PDF. */
  readonly insidePdfs: readonly FileId[];
  onChoose(choices: Choices): void;
  onCountersign?(): void;
}

/** In a small window a refusal would lie below the choices, unseen. Each is brought into view once. */
function useFaultInView(plans: Props['plans']): RefObject<HTMLDivElement | null> {
  const notice = useRef<HTMLDivElement>(null);
  const lastShown = useRef<string>(undefined);
  useEffect(() => {
    if (!plans) return;
    const fault = (plans.error ?? plans.value?.find((plan) => 'error' in plan)?.error)?.message;
    if (fault !== lastShown.current) notice.current?.scrollIntoView({ block: 'nearest' });
    lastShown.current = fault;
  }, [plans]);
  return notice;
}

/** What pressing Sign will make, or why it cannot. */
export function PlanSummary({ entry, plans, choices, insidePdfs, onChoose, onCountersign }: Props): ReactNode {
  const fault = useFaultInView(plans);
  if (!plans) return <Spinner />;
  const good = plans.value?.flatMap((plan) => ('error' in plan ? [] : plan)) ?? [];
  const bad = plans.value?.flatMap((plan) => ('error' in plan ? plan : [])) ?? [];
  const refusal = plans.error ?? (good.length === 0 ? bad[0]?.error : undefined);
  const level = good[0]?.level ?? choices.level;
  const inContainer = (
    <Button onClick={() => onChoose({ ...choices, packaging: 'asice' })}>{t('sign-screen.container-instead')}</Button>
  );
  const remedies: Record<string, ReactNode> = {
    ERR_TSA_REQUIRED: <OpenSettings />,
    ERR_OFFLINE: <OpenSettings />,
    ERR_XML_MALFORMED: inContainer,
    ERR_BREAKS_SIGNATURE: (
      <>
        {refusal?.details?.canCountersign && (
          <Button onClick={onCountersign}>{t('sign-screen.countersign-instead')}</Button>
        )}
        {inContainer}
      </>
    ),
  };

  // A container takes any file as it is, whatever keeps a signature out of a PDF.
  const isPdfRefused = bad.some(({ files }) => insidePdfs.includes(files[0]!));
  const remedy = refusal && (remedies[refusal.code] ?? (isPdfRefused ? inContainer : undefined));
  const toContainer = (file: FileId): void => onChoose({ ...choices, inContainer: [...choices.inContainer, file] });

  return (
    <>
      {refusal ? (
        <div ref={fault} className="sign-fault">
          <Refusal error={refusal} remedy={remedy} />
        </div>
      ) : (
        <div className="stack tight">
          <h2>{t('sign-screen.outcome')}</h2>
          <Facts
            rows={[
              [
                t('sign-screen.result'),
                good.length > 1 ? t('frame.files', { count: good.length }) : good[0]?.outputName,
              ],
              [t('sign-screen.placement'), packagingsOf(good)],
              ...(good.some((plan) => plan.packaging === 'pades') ? pdfRows(choices, insidePdfs) : []),
              [t('sign-screen.level'), level ? t(`sign-screen.levels.${level}.name`) : t('sign-screen.automatic')],
              [t('sign-screen.profile'), choices.profile],
              [t('sign-screen.commitment'), choices.commitment && t(`sign-screen.commitments.${choices.commitment}`)],
              [t('sign-screen.role'), choices.roles],
            ]}
          />
          <p className="muted small">
            {level && t(`sign-screen.levels.${level}.hint`)}{' '}
            {choices.destination === 'beside' ? t('sign-screen.beside') : t('sign-screen.chosen-folder')}
          </p>
          <Warnings warnings={good.flatMap((plan) => plan.messages.warnings)} />
          {bad.length > 0 && (
            <div ref={fault} className="sign-fault">
              <Notice tone="caution">{t('sign-screen.some-cannot', { count: bad.length })}</Notice>
            </div>
          )}
        </div>
      )}
      {entry.kind === 'unsigned' && entry.files.length > 1 && (
        <BatchFiles entry={entry} refused={refusal ? [] : bad} insidePdfs={insidePdfs} onContainer={toContainer} />
      )}
    </>
  );
}

function Refusal({ error, remedy }: { error: ErrorData; remedy: ReactNode }): ReactNode {
  return asksForPassword(error) ? (
    <Notice tone="info" actions={remedy}>
      {t('sign-screen.pdf.needs-password')}
    </Notice>
  ) : (
    <Notice tone="bad" title={t('sign-screen.cannot-sign')} actions={remedy} alert>
      {errorText(error)}
    </Notice>
  );
}

function packagingsOf(plans: readonly Exclude<SignPlan, { error: unknown }>[]): string {
  const counts = new Map<string, number>();
  for (const { packaging } of plans) {
    const name = t(`sign-screen.packagings.${packaging}.name`);
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const counted = [...counts].map(([packaging, count]) => t('sign-screen.placement-count', { packaging, count }));
  return (counts.size > 1 ? counted : [...counts.keys()]).join(' / ');
}

function pdfRows({ placements, reason, certify }: Choices, pdfs: readonly FileId[]): [string, string][] {
  const places = pdfs.map((id) => {
    const { field, visible } = placements[id] ?? {};
    if (field !== undefined) return t('sign-screen.pdf.in-field', { field });
    return visible ? t('sign-screen.pdf.on-page', { page: visible.page }) : t('sign-screen.pdf.invisible');
  });
  return [
    [t('sign-screen.pdf.appearance'), [...new Set(places)].join(' / ')],
    [t('sign-screen.pdf.reason'), reason.trim()],
    [t('sign-screen.pdf.certified'), certify && t(`sign-screen.pdf.certifications.${certify}`)],
  ];
}

interface BatchProps extends Pick<Props, 'insidePdfs'> {
  readonly entry: UnsignedEntry;
  readonly refused: readonly Extract<SignPlan, { error: unknown }>[];
  onContainer(file: FileId): void;
}

function BatchFiles({ entry, refused, insidePdfs, onContainer }: BatchProps): ReactNode {
  const faults = new Map(refused.flatMap(({ files, error }) => files.map((id) => [id, errorText(error)] as const)));
  const faultyFirst = entry.files.toSorted((a, b) => Number(faults.has(b.id)) - Number(faults.has(a.id)));
  return (
    <LongList items={faultyFirst} className="batch-files">
      {(file) => (
        <div className="row">
          <div className="grow">
            <Plain>{file.name}</Plain>
            <p className="toned small" data-tone="bad">
              <Plain>{faults.get(file.id) ?? ''}</Plain>
            </p>
            {faults.has(file.id) && insidePdfs.includes(file.id) && (
              <Button
                aria-label={t('sign-screen.container-instead-for', { name: file.name })}
                onClick={() => onContainer(file.id)}
              >
                {t('sign-screen.container-instead')}
              </Button>
            )}
          </div>
          <Button
            look="quiet"
            icon={X}
            aria-label={t('frame.remove-named', { name: file.name })}
            onClick={() => replace(entry.id, [{ ...entry, files: entry.files.filter((other) => other !== file) }])}
          />
        </div>
      )}
    </LongList>
  );
}
