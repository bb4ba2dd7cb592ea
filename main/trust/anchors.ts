import type { CertificateSummary } from '../../app/pki/summary.js';
import { addAnchors, readAnchors, removeAnchor } from '../../app/trust/anchor-store.js';
import { summarize } from '../../app/pki/certificate.js';
import { pickFiles } from '../files/dialogs.js';
import { files } from '../files/registry.js';
import { loadDemo } from '../identities/demo.js';
import type { Calls } from '../ipc/contract.js';
import { notifyOfDamage } from '../notices.js';
import { say } from '../texts.js';

export async function anchors(): Promise<CertificateSummary[]> {
  const { certificates, notice } = await readAnchors();
  if (notice) notifyOfDamage(notice);
  return certificates.map(summarize);
}

export async function trust(from: Parameters<Calls['addAnchors']>[0]): Promise<CertificateSummary[]> {
  if (from === 'demo') await addAnchors((await loadDemo()).rootFile);
  else if (from) await addAnchors((await files.unchanged(from.file)).path);
  else
    for (const path of (await pickFiles(say('desktop.dialog.anchors'), 'certificates')) ?? []) await addAnchors(path);
  return anchors();
}

export async function distrust(fingerprint: string): Promise<CertificateSummary[]> {
  await removeAnchor(fingerprint);
  return anchors();
}
