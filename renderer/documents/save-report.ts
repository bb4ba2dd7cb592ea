import { message } from '../../app/messages/message.js';
import type { FileInfo } from '../../main/ipc/contract.js';
import { api } from '../state/app.js';
import { idsOf } from '../state/entries.js';
import { attempt, say } from '../state/messages.js';

export async function saveReport(files: readonly FileInfo[], format: 'html' | 'pdf'): Promise<void> {
  const saved = await attempt(api.saveReport(idsOf(files), format));
  if (saved) say('good', message('report.saved', { name: saved.name }));
}
