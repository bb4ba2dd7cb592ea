/** XAdES as a signing format. */
import type { SigningFormat, SignRequest } from '../../signature/signing.js';
import { prepareSignature } from './new-signature.js';
import { placeEnveloped } from './place/enveloped.js';
import { placeEnveloping } from './place/enveloping.js';
import { placeDetached, type Placement } from './place/placement.js';
import { profileOf, styleOf } from './style.js';
import { Workspace } from './workspace.js';

export const xades: SigningFormat = {
  route(request, run) {
    const style = styleOf(request.choices, profileOf(request.choices));
    return {
      suffix: suffixOf(request),
      mayReplaceInput: request.packaging === 'enveloped',
      async prepare() {
        const workspace = new Workspace(run);
        const placement = await placementFor(workspace, request);
        await workspace.warnOfBrokenSignatures();
        return prepareSignature(workspace, placement, style);
      },
    };
  },
  open: async (request, run) => (await import('./signed-file.js')).openDocument(request, run),
};

function suffixOf({ packaging, files: [first] }: SignRequest): string | undefined {
  if (packaging === 'detached') return '.xades.xml';
  return packaging === 'enveloping' && first.content.kind !== 'xml' ? '.signed.xml' : undefined;
}

async function placementFor(workspace: Workspace, { packaging, files, choices }: SignRequest): Promise<Placement> {
  if (packaging === 'enveloped') return placeEnveloped(workspace, files[0], choices);
  if (packaging === 'enveloping') return placeEnveloping(workspace, files, choices);
  return placeDetached(workspace, files, choices);
}
