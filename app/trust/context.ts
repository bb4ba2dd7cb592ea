import type { Message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';
import type { PkiContext } from '../pki/context.js';
import type { Transport } from '../pki/transport.js';
import type { Qualification, TrustedListStatus } from './model.js';

/** The caller's trust options, loaded. */
export interface TrustContext extends PkiContext {
  /** Offline, it answers only for the demo's services. */
  readonly transport: Transport;
  readonly lists: readonly TrustedListStatus[];
  /** What the user should hear about, such as a damaged trust store. */
  readonly notices: readonly Message[];
  /** `chain` is a validated path, the signer first. The level holds only for a signature that passes. */
  qualify(chain: readonly Certificate[], time: Date): Qualification;
}
