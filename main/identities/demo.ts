import type { Demo } from '../../app/demo/demo.js';
import { describe, type Candidate } from './candidate.js';

export const loadDemo = async (): Promise<Demo> => (await import('../../app/demo/demo.js')).openDemo();

/** The signing identity, then the one for logging in. */
export async function demoCandidates(): Promise<Candidate[]> {
  const demo = await loadDemo();
  return (['signing', 'authentication'] as const).map((role) => {
    const { name, source, certificate, chain } = demo[role];
    const view = describe(certificate, {
      source,
      place: 'demo',
      location: '',
      secret: 'none',
      isLoginKey: role === 'authentication',
    });
    // Whoever unlocks an identity closes it, so each gets its own.
    return { name, source, certificate, chain, view, unlock: async () => (await loadDemo())[role] };
  });
}
