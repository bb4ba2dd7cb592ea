import type { Input } from '../common/source.js';
import type { PlanOptions, SigningPlan } from './options.js';
import { prepareSignature } from './signing/prepare.js';
import { rehearse } from './signing/rehearse.js';
import { withWorkspace } from '../formats/xades/workspace.js';

/**
 * Tells what `sign` would do, and throws what it would throw before using the key. Call it before asking for a PIN.
 *
 * @example
 * const { packaging, output } = await planSigning('scan.pdf'); // 'asice', 'scan.pdf.asice'
 */
export function planSigning(input: Input | readonly Input[], options: PlanOptions = {}): Promise<SigningPlan> {
  return withWorkspace(async (workspace) => rehearse(await prepareSignature(workspace, input, options), options));
}
