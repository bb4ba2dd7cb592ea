/** How the window shows a report's headline. */
import type { Headline, SignatureReport } from '../../app/validation/report.js';
import type { Tone } from '../widgets/tone.js';

export type Standing = Headline['standing'];

/** Only a verdict without any reservation is green. */
export const STANDING_TONES: Record<Standing, Tone> = {
  valid: 'good',
  partial: 'caution',
  uneven: 'caution',
  demo: 'demo',
  unconfirmed: 'caution',
  invalid: 'bad',
};

/** It stands for a container's signature file that could not be read, so nothing is known of its signer. */
export const isUnreadable = ({ level, signer }: SignatureReport): boolean => level === 'unknown' && signer === null;
