import type { Input } from '../../common/source.js';
import type { HashName } from '../../webcrypto/schemes.js';
import type { Packaging } from '../../signature/choices.js';
import type { PlanOptions } from '../options.js';
import { confirmUnchanged, openInputs } from './inputs.js';
import { chooseOutput } from './output.js';
import { placeDetached } from '../../formats/xades/place/detached.js';
import { placeEnveloped } from '../../formats/xades/place/enveloped.js';
import { placeEnveloping } from '../../formats/xades/place/enveloping.js';
import type { Placement } from '../../formats/xades/place/placement.js';
import { chooseRoute, suggestedOutput, type Route } from './route.js';
import { settle, type Settings } from './settings.js';
import type { Workspace } from '../../formats/xades/workspace.js';

const EDDSA_WARNING =
  "The key is an EdDSA key, which the EU's validator does not accept by default. RSA and ECDSA keys are accepted.";

/** A signature that lacks only its key. */
export interface Prepared {
  readonly workspace: Workspace;
  readonly settings: Settings;
  readonly placement: Placement;
  readonly packaging: Packaging;
  /** Undefined when the caller takes the bytes. */
  readonly output: string | undefined;
  readonly suggested: string;
}

export async function prepareSignature(
  workspace: Workspace,
  input: Input | readonly Input[],
  options: PlanOptions,
  hash: HashName = 'SHA-256',
): Promise<Prepared> {
  const inputs = [input].flat();
  const settings = settle(options);
  const route = await chooseRoute(await openInputs(inputs, options), options, settings);
  const { packaging, container } = route;
  const suggested = suggestedOutput(inputs[0]!, route);
  // An output that holds every byte of its one input may take its place when asked to.
  const output = await chooseOutput(options, suggested, packaging === 'enveloped' || container ? [] : inputs);
  const placement = await placementFor(workspace, route, settings, options.parent, hash);
  await workspace.warnOfBrokenSignatures();
  if (options.certificate?.key.type.startsWith('ed')) workspace.warnings.add(EDDSA_WARNING);
  return { workspace, settings, placement, packaging, output, suggested };
}

/** A large container's entries are read around the check of `expectedDigests`, so it is read through once more. */
export async function confirmContainer({ container }: Workspace, { expectedDigests }: PlanOptions): Promise<void> {
  if (expectedDigests && container?.source.path) await confirmUnchanged(container.source);
}

async function placementFor(
  workspace: Workspace,
  { packaging, files, container }: Route,
  settings: Settings,
  parent: string | undefined,
  hash: HashName,
): Promise<Placement> {
  if (packaging === 'enveloped') return placeEnveloped(workspace, files[0], settings, parent);
  if (packaging === 'enveloping') return placeEnveloping(workspace, files, settings);
  if (packaging === 'detached') return placeDetached(workspace, files, settings);
  const { placeInContainer, placeInNewContainer } = await import('../../formats/asic/place.js');
  if (container) return placeInContainer(workspace, container, settings);
  return placeInNewContainer(workspace, files, settings, hash);
}
