import { Hourglass } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FileInfo, ItemResult, LevelChoice, LevelQuestion } from '../../main/ipc/contract.js';
import { api } from '../state/app.js';
import { faultOf, job as currentJob, updateJob, type Job } from '../state/job.js';
import { attempt } from '../state/messages.js';
import { text } from '../texts/catalogue.js';
import { Button } from '../widgets/button.js';
import { LongList } from '../widgets/long-list.js';
import { Modal } from '../widgets/modal.js';
import { Notice } from '../widgets/notice.js';
import { Plain } from '../widgets/plain.js';
import { ToneIcon } from '../widgets/tone.js';

const words = text.job;
const CANCELLATIONS = ['ERR_CANCELLED', 'ERR_TOKEN_CANCELLED'];
const ITEM_TONES = { done: 'good', failed: 'bad', skipped: 'neutral' } as const;

/** Progress, the question when a level is out of reach, and a result for each file. */
export function JobDialog({ job }: { job: Job }): ReactNode {
  if (job.question) return <LevelDialog key="level" question={job.question} batch={(job.total ?? 1) > 1} />;
  const { outcome, items, total, verb } = job;
  if (!outcome) {
    const cancel = (): unknown => attempt(api.cancel(job.id));
    const idle = total === undefined && verb !== 'extend' ? words.waiting : words.working;
    const counted = total !== undefined && total > 1;
    return (
      <Modal
        title={words.titles[verb]}
        onClose={cancel}
        actions={<Button onClick={cancel}>{text.common.cancel}</Button>}
      >
        <output>{counted ? words.progress(items.length, total) : idle}</output>
        {job.cardPrompt && items.length < (total ?? 0) && (
          <Notice tone="info" alert>
            {words.cardPrompts[job.cardPrompt](total ?? 1)}
          </Notice>
        )}
        {total !== undefined && (
          <progress aria-label={words.titles[verb]} max={total} value={counted ? items.length : undefined} />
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
      title={items.length > 1 ? words.finished(done, items.length) : words.failed[verb]}
      onClose={close}
      actions={
        <Button look="primary" onClick={close}>
          {text.common.close}
        </Button>
      }
    >
      {fault && <Notice tone={CANCELLATIONS.includes(fault.code) ? 'neutral' : 'bad'}>{fault.message}</Notice>}
      {items.length > 1 ? <Results job={job} /> : <p className="muted">{words.nothingWritten}</p>}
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
  if (!item) return words.status.waiting;
  if (item.status === 'done')
    return `${words.savedAs(item.output.file.name)} · ${text.signing.levels[item.level].name}`;
  return item.status === 'failed' ? item.error.message : words.status.skipped;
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
  const { levels } = text.signing;
  const answer = (choice: LevelChoice) => (): void => {
    updateJob(question.job, () => ({ question: undefined }));
    void attempt(api.answerLevelFailure(question.job, choice));
  };
  const actions = (
    <>
      <Button look="quiet" onClick={answer('abort')}>
        {words.abort}
      </Button>
      {batch && <Button onClick={answer('keep-all')}>{words.keepAll}</Button>}
      <Button onClick={answer('keep')}>{words.keep(levels[question.reached].name)}</Button>
      <Button look="primary" onClick={answer('retry')}>
        {text.common.tryAgain}
      </Button>
    </>
  );
  return (
    <Modal title={words.levelTitle(levels[question.wanted].name)} onClose={answer('abort')} actions={actions}>
      <Notice tone="caution">{question.error.message}</Notice>
      <p>
        <Plain>{words.levelLead(question.name)}</Plain>
      </p>
      <p className="muted">
        {levels[question.reached].name}: {levels[question.reached].hint}
      </p>
    </Modal>
  );
}
