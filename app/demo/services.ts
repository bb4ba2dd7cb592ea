import { SealwrightError } from '../common/errors.js';
import { message } from '../messages/message.js';
import type { Transport } from '../pki/transport.js';
import { DEMO_ORIGIN } from './addresses.js';

/** Answers the demo's TSA, OCSP and CRL addresses in this process. Other addresses go to `transport`, if there is one. */
export function withDemoServices(transport: Transport | undefined, home?: string): Transport {
  return async (request) => {
    if (request.url.startsWith(`${DEMO_ORIGIN}/`)) return (await import('./answer.js')).answer(request, home);
    if (transport) return transport(request);
    throw new SealwrightError('ERR_OFFLINE', message('demo.offline'));
  };
}
