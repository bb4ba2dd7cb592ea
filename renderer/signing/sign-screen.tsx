import { ArrowLeft, PenLine, SlidersHorizontal } from 'lucide-react';
import { useCallback, useMemo, useState, type ReactNode } from 'react';
import type { VerificationReport } from '../../app/validation/report.js';
import type { IdentityId } from '../../main/ipc/contract.js';
import { DocumentFrame } from '../documents/document-frame.js';
import { PerSignatureNotice } from '../identities/card-notices.js';
import { FileBrowser, SignedContent } from '../preview/file-browser.js';
import { signatureOptions } from '../report/signer-name.js';
import { standingOf } from '../report/standing.js';
import { StandingBadge } from '../report/verdict-banner.js';
import { api, login, settings } from '../state/app.js';
import { useCommand } from '../state/connect.js';
import { idsOf, isPdf, type SignedEntry, type UnsignedEntry } from '../state/entries.js';
import { logIn, useSignerOf } from '../state/identities.js';
import { runJob } from '../state/job.js';
import { useOutcome } from '../state/outcome.js';
import { useStore } from '../state/store.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { optionsOf, SelectField } from '../widgets/fields.js';
import { Notice } from '../widgets/notice.js';
import { commonOptions, fileOptions, filesOf, signOptions, useChoices } from './choices.js';
import { ForeignSignatures } from './foreign-signatures.js';
import { IdentityPicker } from './identity-picker.js';
import { OptionsDialog } from './options-dialog.js';
import { PdfOptions } from './pdf-options.js';
import { usePdfPlacing } from './pdf-placing.js';
import { PlanSummary } from './plan-summary.js';
import './signing.css';

type Task =
  | { readonly verb: 'sign'; readonly entry: UnsignedEntry; readonly report?: undefined }
  | {
      readonly verb: 'sign' | 'countersign';
      entry: SignedEntry;
      readonly report: VerificationReport;
      back(): void;
      countersign(): void;
    };

function titleOf(task: Task): string {
  if (!task.report) return t('sign-screen.title', { count: task.entry.files.length });
  return task.verb === 'sign' ? t('sign-screen.add-title') : t('sign-screen.countersign-title');
}

export function SignScreen({ task }: { task: Task }): ReactNode {
  const { entry, verb, report } = task;
  const [choices, setChoices] = useChoices(entry.id);
  const [choosing, setChoosing] = useState(false);
  const targets = report ? signatureOptions(report) : [];
  const [signature, setSignature] = useState(targets[0]?.value);
  const [signer, pick] = useSignerOf(entry.id);
  const { requireLogin } = useStore(settings);
  const mustLogIn = useStore(login).status === 'out' && requireLogin;

  const files = useMemo(() => filesOf(entry), [entry]);
  const request = useMemo(
    () => ({
      ...signOptions(choices),
      ...fileOptions(entry, choices),
      files: idsOf(files),
      detached: idsOf(entry.kind === 'signed' ? entry.detached : []),
    }),
    [choices, entry, files],
  );
  const position = useState(0);
  const shown = files[Math.min(position[0], files.length - 1)]!;
  const insidePdfs = useMemo(() => {
    const pdfs = new Set(idsOf(files.filter(isPdf)));
    return (request.perFile ?? []).flatMap(({ file, packaging }) =>
      packaging === 'pades' && pdfs.has(file) ? file : [],
    );
  }, [files, request]);
  const { view, placing } = usePdfPlacing({
    entry,
    file: shown,
    active: insidePdfs.includes(shown.id),
    choices,
    onChoose: setChoices,
  });
  const identity = signer?.missing ? undefined : signer?.id;
  const plans = useOutcome(
    useCallback(async () => (verb === 'sign' ? api.plan({ ...request, identity }) : null), [identity, request, verb]),
  );
  const hopeless = plans?.error !== undefined || plans?.value?.every((plan) => 'error' in plan);
  const signatures = plans?.value?.filter((plan) => !('error' in plan)).length ?? 1;
  const possible = !hopeless && !mustLogIn;
  const ready = possible && identity !== undefined;

  const signAs = (who: IdentityId | null): Promise<boolean> =>
    runJob(verb, entry, (job) =>
      verb === 'sign'
        ? api.sign(job, { ...request, identity: who })
        : api.countersign(job, {
            ...commonOptions(choices),
            identity: who,
            signature,
            file: files[0]!.id,
            detached: request.detached,
          }),
    );
  const sign = (): unknown => ready && signAs(identity);
  const signWithKeyFile = async (): Promise<void> => {
    // Main prefers the signer that was used last, which this one now is.
    if (await signAs(null)) pick(null);
  };
  useCommand('sign', () => !choosing && sign());

  const back = task.report && (
    <Button look="quiet" icon={ArrowLeft} onClick={task.back}>
      {t('sign-screen.back')}
    </Button>
  );
  return (
    <DocumentFrame entry={entry} title={titleOf(task)} actions={back}>
      <ForeignSignatures files={files} />
      <div className="sign-layout">
        {task.report && !isPdf(shown) ? (
          <SignedContent entry={task.entry} report={task.report} />
        ) : (
          <FileBrowser files={files} view={view} position={position} />
        )}
        <section className="sign-panel" aria-label={t('sign-screen.panel')}>
          <div className="sign-form stack">
            {report && (
              <div className="row wrap">
                {t('sign-screen.existing')} <StandingBadge standing={standingOf(report.headline)} />
              </div>
            )}
            {verb === 'countersign' && (
              <SelectField
                label={t('sign-screen.which-signature')}
                hint={t('sign-screen.countersign-lead')}
                options={targets}
                value={signature}
                onChange={setSignature}
              />
            )}
            <IdentityPicker signer={signer} onPick={pick} onKeyFile={possible ? signWithKeyFile : undefined} />
            {files.length > 1 && (
              <SelectField
                label={t('sign-screen.grouping')}
                options={optionsOf(['separately', 'together'], (grouping) => t(`sign-screen.groupings.${grouping}`))}
                value={choices.grouping}
                onChange={(grouping) => setChoices({ ...choices, grouping })}
              />
            )}
            {signer && <PerSignatureNotice identity={signer} signatures={signatures} />}
            {insidePdfs.length > 0 && (
              <PdfOptions
                placing={placing}
                name={files.length > 1 ? shown.name : undefined}
                canCertify={!report?.signatures.length}
                choices={choices}
                onChoose={setChoices}
              />
            )}
            <PlanSummary
              insidePdfs={insidePdfs}
              entry={entry}
              plans={plans}
              choices={choices}
              onChoose={setChoices}
              onCountersign={task.report && task.countersign}
            />
            {mustLogIn && (
              <Notice tone="info" actions={<Button onClick={logIn}>{t('identities.login.log-in-with-card')}</Button>}>
                {t('sign-screen.login-first')}
              </Notice>
            )}
          </div>
          <div className="sign-actions row">
            <Button look="large" icon={SlidersHorizontal} onClick={() => setChoosing(true)}>
              {t('sign-screen.options')}
            </Button>
            <Button look="primary large" icon={PenLine} disabled={!ready} onClick={sign}>
              {t('sign-screen.sign')}
            </Button>
          </div>
        </section>
      </div>
      {choosing && (
        <OptionsDialog
          initial={choices}
          countersigning={verb === 'countersign'}
          hasPdf={files.some(isPdf)}
          onClose={(chosen) => {
            setChoices(chosen);
            setChoosing(false);
          }}
        />
      )}
    </DocumentFrame>
  );
}
