/** The one thing that is said first about a file, a signature or a certificate, wherever its report is shown. */
import type { Headline, Indication, SignatureReport, TimestampedReport } from './report.js';

type Signature = Pick<SignatureReport, 'demo' | 'countersigns' | 'coverage'>;

/** For one signature, or for all those of a file. */
export function headlineOf(indication: Indication, signatures: readonly Signature[]): Headline {
  const isDemo = signatures.some(({ demo }) => demo);
  return decide(indication, isDemo, gapIn(signatures));
}

/** For a file that nobody has signed, which is never `valid`. */
export function timestampedHeadline(indication: Indication, { demo, coverage }: TimestampedReport): Headline {
  const { standing, gap } = decide(indication, demo, coverage.complete ? null : 'partial');
  const isSound = standing === 'valid' || standing === 'partial';
  return { standing: isSound ? 'timestamped' : standing, gap, unsigned: true };
}

export const certificateHeadline = (indication: Indication, isDemo: boolean): Headline =>
  decide(indication, isDemo, null);

function decide(indication: Indication, isDemo: boolean, gap: Headline['gap']): Headline {
  if (indication === 'TOTAL_FAILED') return { standing: 'invalid', gap };
  if (indication !== 'TOTAL_PASSED') return { standing: 'unconfirmed', gap };
  if (isDemo) return { standing: 'demo', gap };
  return { standing: gap ?? 'valid', gap };
}

function gapIn(signatures: readonly Signature[]): Headline['gap'] {
  if (signatures.every(({ coverage }) => coverage.complete)) return null;
  // A counter-signature covers none of the document, so it cannot make up for what the others leave out.
  const oneCoversAll = signatures.some(({ countersigns, coverage }) => countersigns === null && coverage.complete);
  return oneCoversAll ? 'uneven' : 'partial';
}
