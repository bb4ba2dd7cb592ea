import { join } from 'node:path';
import { reasonOf } from '../../app/common/errors.js';
import { stateFolder } from '../../app/common/home.js';
import { readStored, updateStored, type Stored } from '../../app/common/stored-file.js';
import { type Message } from '../../app/messages/message.js';
import { Signal } from '../signal.js';
import { SETTINGS_FORMAT, type StoredSettings } from './format.js';

export class SettingsStore {
  readonly changed = new Signal();
  /** Says that the file was damaged or cannot be read. */
  readonly trouble = new Signal<Message>();
  readonly #path: string;
  #value = SETTINGS_FORMAT.empty;
  #writing: Promise<unknown> = Promise.resolve();

  constructor(home?: string) {
    this.#path = join(stateFolder(home), 'settings.json');
  }

  get value(): StoredSettings {
    return this.#value;
  }

  /** Never fails: verifying must stay possible whatever became of the file. */
  async load(): Promise<void> {
    try {
      this.#accept(await readStored(this.#path, SETTINGS_FORMAT));
    } catch (error) {
      // A file that is there but cannot be read may well say "offline" or "require login".
      this.trouble.emit(reasonOf(error));
      this.#accept({ value: { ...this.#value, offline: true, requireLogin: true } });
    }
  }

  /** `change` sees what is on disk now, so another copy's changes survive. Changes apply in the order asked. */
  async update(change: (current: StoredSettings) => Partial<StoredSettings>): Promise<void> {
    const written = this.#writing.then(() =>
      updateStored(this.#path, SETTINGS_FORMAT, (current) => ({ ...current, ...change(current) })),
    );
    this.#writing = written.catch(() => undefined);
    this.#accept(await written);
  }

  #accept({ value, notice }: Stored<StoredSettings>): void {
    this.#value = value;
    if (notice) this.trouble.emit(notice);
    this.changed.emit();
  }
}

export const settings = new SettingsStore();
