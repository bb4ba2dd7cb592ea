import type { Input } from '../common/source.js';
import { referenceHash } from '../formats/xades/build/draft.js';
import type { SigningResult, SignOptions } from './options.js';
import { completeSignature } from './signing/complete.js';
import { prepareSignature } from './signing/prepare.js';
import { withWorkspace } from '../formats/xades/workspace.js';

/**
 * Makes one XAdES signature over a file, or over several. A signed document or an ASiC container gains a further
 * signature. The key is used once, and the result is verified before anything is written.
 *
 * @example
 * const [identity] = await openPkcs12('me.p12', password);
 * await sign('contract.xml', { signer: createSigner(identity), output: 'contract.signed.xml' });
 */
export function sign(input: Input | readonly Input[], options: SignOptions): Promise<SigningResult> {
  return withWorkspace(async (workspace) => {
    const { certificate, algorithm } = options.signer;
    const prepared = await prepareSignature(workspace, input, { ...options, certificate }, referenceHash(algorithm));
    return completeSignature(prepared, options);
  });
}
