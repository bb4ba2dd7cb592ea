import { toErrorData } from '../../app/common/errors.js';
import type { LevelFailure } from '../../app/verbs/options.js';
import type { CardPrompt, ErrorData, Events, JobId, LevelChoice } from '../ipc/contract.js';
import { cancelled } from '../ipc/errors.js';

type Emit = <Name extends 'progress' | 'level-failure'>(name: Name, payload: Events[Name]) => void;
type Decision = 'retry' | 'keep' | 'abort';

/** One signing or extending in progress: its cancellation, and its questions to the user. */
export class Job {
  readonly id: JobId;
  /** Known once the key is unlocked. */
  cardPrompt: CardPrompt | undefined;
  readonly #emit: Emit;
  readonly #canceller = new AbortController();
  #questions: Promise<unknown> = Promise.resolve();
  #answer: ((choice: LevelChoice) => void) | undefined;
  #keepAll = false;
  #retries = 0;

  constructor(id: JobId, emit: Emit) {
    this.id = id;
    this.#emit = emit;
  }

  get signal(): AbortSignal {
    return this.#canceller.signal;
  }

  get cancellation(): ErrorData | null {
    return this.signal.aborted ? toErrorData(cancelled()) : null;
  }

  cancel(): void {
    this.#canceller.abort();
    this.answer('abort');
  }

  answer(choice: LevelChoice): void {
    this.#answer?.(choice);
    this.#answer = undefined;
  }

  report(progress: Omit<Events['progress'], 'job'>): void {
    this.#emit('progress', { job: this.id, cardPrompt: this.cardPrompt, ...progress });
  }

  /** Files of a batch fail side by side; the user is asked about one at a time, and one "retry" serves them all. */
  askAboutLevel(name: string, failure: LevelFailure): Promise<Decision> {
    const retriesAtFailure = this.#retries;
    const decision = this.#questions.then(async (): Promise<Decision> => {
      if (this.signal.aborted) return 'abort';
      if (this.#keepAll) return 'keep';
      if (this.#retries > retriesAtFailure) return 'retry';
      const choice = await new Promise<LevelChoice>((answer) => {
        this.#answer = answer;
        this.#emit('level-failure', { job: this.id, name, ...failure });
      });
      if (choice === 'retry') this.#retries++;
      if (choice === 'abort') this.#canceller.abort();
      this.#keepAll = choice === 'keep-all';
      return choice === 'keep-all' ? 'keep' : choice;
    });
    this.#questions = decision;
    return decision;
  }
}
