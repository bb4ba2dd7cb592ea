/** How the window shows a report's headline. */
import type { Headline, SignatureReport } from '../../app/validation/report.js';
import type { Tone } from '../widgets/tone.js';

export type Standing = Headline['standing'] | 'timestamp-unconfirmed' | 'timestamp-invalid';

/** A file that nobody signed says so whatever the state of its timestamps. */
export function standingOf({ standing, unsigned }: Headline): Standing {
  if (!unsigned) return standing;
  if (standing === 'invalid') return 'timestamp-invalid';
  return standing === 'unconfirmed' ? 'timestamp-unconfirmed' : 'timestamped';
}

/** Only a verdict without any reservation is green. */
export const STANDING_TONES: Record<Standing, Tone> = {
  valid: 'good',
  partial: 'caution',
  uneven: 'caution',
  demo: 'demo',
  unconfirmed: 'caution',
  invalid: 'bad',
  timestamped: 'info',
  'timestamp-unconfirmed': 'caution',
  'timestamp-invalid': 'bad',
};

/** It stands for a container's signature file that could not be read, so nothing is known of its signer. */
export const isUnreadable = ({ level, signer }: SignatureReport): boolean => level === 'unknown' && signer === null;
