/** Joins the preview of the PDF that is shown to the choice of a place for its signature. */
import { useCallback, useState } from 'react';
import type { FileId, FileInfo, PdfLayout, Placement } from '../../main/ipc/contract.js';
import type { PdfView } from '../preview/pdf-preview.js';
import { api } from '../state/app.js';
import { passwordOf, type SignedEntry, type UnsignedEntry } from '../state/entries.js';
import { useOutcome } from '../state/outcome.js';
import { replace } from '../state/workspace.js';
import type { Choices } from './choices.js';
import { PageOverlay, type Placing } from './page-overlay.js';

interface Props {
  readonly entry: UnsignedEntry | SignedEntry;
  readonly file: FileInfo;
  /** The file's signature is to go inside it. */
  readonly active: boolean;
  readonly choices: Choices;
  onChoose(choices: Choices): void;
}

function useLayout(file: FileId | undefined, password: string | undefined): PdfLayout | undefined {
  const load = useCallback(async () => (file ? api.pdfLayout(file, password) : undefined), [file, password]);
  return useOutcome(load)?.value;
}

/** `placing` is undefined until the PDF could be read; the plan tells why it cannot. */
export function usePdfPlacing(props: Props): { view: PdfView; placing: Placing | undefined } {
  const { entry, file, active, choices, onChoose } = props;
  const password = passwordOf(entry, file.id);
  const layout = useLayout(active ? file.id : undefined, password);
  const [goTo, setGoTo] = useState<{ file: FileInfo; index: number }>();
  const [wantsFocus, setWantsFocus] = useState(false);

  const placing: Placing | undefined = layout && {
    layout,
    placement: choices.placements[file.id] ?? {},
    place: (placement: Placement) =>
      onChoose({ ...choices, placements: { ...choices.placements, [file.id]: placement } }),
    showPage(page, focusBox) {
      setWantsFocus(focusBox);
      setGoTo({ file, index: page - 1 });
    },
    wantsFocus,
    onFocused: () => setWantsFocus(false),
  };
  const onPassword = (typed: string): void => {
    if (entry.kind === 'unsigned')
      replace(entry.id, [{ ...entry, passwords: { ...entry.passwords, [file.id]: typed } }]);
  };
  const overlay: PdfView['overlay'] = placing && ((page) => <PageOverlay number={page} placing={placing} />);
  return { view: { password, onPassword, overlay, goTo: goTo?.file === file ? goTo : undefined }, placing };
}
