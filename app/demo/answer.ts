import type { Bytes } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import { message } from '../messages/message.js';
import type { TransportRequest } from '../pki/transport.js';
import { DEMO_TSA_URL, serviceUrl } from './addresses.js';
import { answerOcsp, writeCrl } from './revocation.js';
import { currentAuthority, readAuthorities } from './store.js';
import { answerTimestamp } from './timestamp.js';

export async function answer({ url, body }: TransportRequest, home: string | undefined): Promise<Bytes> {
  if (url === DEMO_TSA_URL && body) return answerTimestamp(body.bytes, await currentAuthority(home));
  for (const authority of await readAuthorities(home)) {
    if (url === serviceUrl('ocsp', authority.id) && body) return answerOcsp(body.bytes, authority);
    if (url === serviceUrl('crl', authority.id)) return writeCrl(authority);
    if (url === serviceUrl('root', authority.id)) return authority.root.certificate.der;
  }
  throw new SealwrightError('ERR_URL_REFUSED', message('demo.other-computer'));
}
