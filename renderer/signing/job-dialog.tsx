import { Hourglass } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FileInfo, ItemResult, LevelChoice, LevelQuestion } from '../../main/ipc/contract.js';
import { api } from '../state/app.js';
import { faultOf, job as currentJob, updateJob, type Job } from '../state/job.js';
import { attempt } from '../state/messages.js';
import { errorText, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { LongList } from '../widgets/long-list.js';
import { Modal } from '../widgets/modal.js';
import { Notice } from '../widgets/notice.js';
import { Plain } from '../widgets/plain.js';
import { ToneIcon } from '../widgets/tone.js';

const CANCELLATIONS = ['ERR_CANCELLED', 'ERR_TOKEN_CANCELLED'];
const ITEM_TONES = { done: 'good', failed: 'bad', skipped: 'neutral' } as const;

/** Progress, the question when a level is out of reach, and a result for each file. */
export function JobDialog({ job }: { job: Job }): ReactNode {
  if (job.question) return <LevelDialog key="level" question={job.question} batch={(job.total ?? 1) > 1} />;
  const { outcome, items, total, verb } = job;
  if (!outcome) {
    const cancel = (): unknown => attempt(api.cancel(job.id));
    const idle = total === undefined && verb !== 'extend' ? t('sign-screen.job.waiting') : t('sign-screen.job.working');
    const counted = total !== undefined && total > 1;
    return (
      <Modal
        title={t(`sign-screen.job.titles.${verb}`)}
        onClose={cancel}
        actions={<Button onClick={cancel}>{t('frame.cancel')}</Button>}
      >
        <output>{counted ? t('sign-screen.job.progress', { done: items.length, total }) : idle}</output>
        {job.cardPrompt && items.length < (total ?? 0) && (
          <Notice tone="info" alert>
            {t(`sign-screen.job.card-prompts.${job.cardPrompt}`, { count: total ?? 1 })}
          </Notice>
        )}
        {total !== undefined && (
          <progress
            aria-label={t(`sign-screen.job.titles.${verb}`)}
            max={total}
            value={counted ? items.length : undefined}
          />
        )}
        {counted && <Results job={job} />}
      </Modal>
    );
  }

  const close = (): void => currentJob.set(null);
  const fault = faultOf(outcome);
  const done = items.filter((item) => item.status === 'done').length;
  return (
    <Modal
      key="ended"
      title={
        items.length > 1
          ? t('sign-screen.job.finished', { done, total: items.length })
          : t(`sign-screen.job.failed.${verb}`)
      }
      onClose={close}
      actions={
        <Button look="primary" onClick={close}>
          {t('frame.close')}
        </Button>
      }
    >
      {fault && <Notice tone={CANCELLATIONS.includes(fault.code) ? 'neutral' : 'bad'}>{errorText(fault)}</Notice>}
      {items.length > 1 ? <Results job={job} /> : <p className="muted">{t('sign-screen.job.nothing-written')}</p>}
    </Modal>
  );
}

function Results({ job }: { job: Job }): ReactNode {
  const results = new Map(job.items.flatMap((item) => item.files.map((id) => [id, item] as const)));
  const settled = (file: FileInfo): number => Number(results.get(file.id)?.status === 'done');
  // What failed or is still to come goes first: a long list shows only its beginning.
  return (
    <LongList items={job.files.toSorted((a, b) => settled(a) - settled(b))}>
      {(file) => <ResultRow file={file} item={results.get(file.id)} />}
    </LongList>
  );
}

function detailOf(item: ItemResult | undefined): string {
  if (!item) return t('sign-screen.job.status.waiting');
  if (item.status === 'done')
    return `${t('sign-screen.job.saved-as', { name: item.output.file.name })} · ${t(`sign-screen.levels.${item.level}.name`)}`;
  return item.status === 'failed' ? errorText(item.error) : t('sign-screen.job.status.skipped');
}

function ResultRow({ file, item }: { file: FileInfo; item: ItemResult | undefined }): ReactNode {
  return (
    <div className="row">
      {item ? <ToneIcon tone={ITEM_TONES[item.status]} /> : <ToneIcon tone="neutral" icon={Hourglass} />}
      <div className="grow">
        <Plain>{file.name}</Plain>
        <p className="muted small">
          <Plain>{detailOf(item)}</Plain>
        </p>
      </div>
    </div>
  );
}

function LevelDialog({ question, batch }: { question: LevelQuestion; batch: boolean }): ReactNode {
  const answer = (choice: LevelChoice) => (): void => {
    updateJob(question.job, () => ({ question: undefined }));
    void attempt(api.answerLevelFailure(question.job, choice));
  };
  const actions = (
    <>
      <Button look="quiet" onClick={answer('abort')}>
        {t('sign-screen.job.abort')}
      </Button>
      {batch && <Button onClick={answer('keep-all')}>{t('sign-screen.job.keep-all')}</Button>}
      <Button onClick={answer('keep')}>
        {t('sign-screen.job.keep', { level: t(`sign-screen.levels.${question.reached}.name`) })}
      </Button>
      <Button look="primary" onClick={answer('retry')}>
        {t('frame.try-again')}
      </Button>
    </>
  );
  return (
    <Modal
      title={t('sign-screen.job.level-title', { level: t(`sign-screen.levels.${question.wanted}.name`) })}
      onClose={answer('abort')}
      actions={actions}
    >
      <Notice tone="caution">{errorText(question.error)}</Notice>
      <p>
        <Plain>{t('sign-screen.job.level-lead', { name: question.name })}</Plain>
      </p>
      <p className="muted">
        {t('sign-screen.job.level-explained', {
          name: t(`sign-screen.levels.${question.reached}.name`),
          hint: t(`sign-screen.levels.${question.reached}.hint`),
        })}
      </p>
    </Modal>
  );
}
