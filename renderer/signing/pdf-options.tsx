/** The choices that only a signature inside a PDF has. */
import { ImagePlus, Move, X } from 'lucide-react';
import { useCallback, type ReactNode } from 'react';
import type { FileInfo } from '../../main/ipc/contract.js';
import { readFile } from '../preview/read-file.js';
import { api } from '../state/app.js';
import { attempt } from '../state/messages.js';
import { useOutcome } from '../state/outcome.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Disclosure } from '../widgets/facts.js';
import { optionsOf, RadioField, SelectField, TextField } from '../widgets/fields.js';
import { Plain, plainText } from '../widgets/plain.js';
import { firstBox } from './box-geometry.js';
import type { Choices } from './choices.js';
import { KEYS_HINT, type Placing } from './page-overlay.js';

const CERTIFICATIONS = ['forms', 'annotations', 'no-changes'] as const;
const FIELD = 'field:';

interface Props {
  /** Of the file in the preview. */
  readonly placing: Placing | undefined;
  /** That file's name, when there are several. */
  readonly name: string | undefined;
  /** Only a document's first signature can certify it. */
  readonly canCertify: boolean;
  readonly choices: Choices;
  onChoose(choices: Choices): void;
}

export function PdfOptions({ placing, name, canCertify, choices, onChoose }: Props): ReactNode {
  const { visible, field } = placing?.placement ?? {};
  const certifications = optionsOf(CERTIFICATIONS, (value) => t(`sign-screen.pdf.certifications.${value}`));
  return (
    <div className="pdf-options stack tight">
      {placing && <Place placing={placing} name={name} />}
      {(visible || field !== undefined) && (
        <PictureChoice picture={choices.picture} onChange={(picture) => onChoose({ ...choices, picture })} />
      )}
      <Disclosure title={t(canCertify ? 'sign-screen.pdf.more' : 'sign-screen.pdf.reason')}>
        <div className="stack">
          <TextField
            label={t('sign-screen.pdf.reason')}
            maxLength={500}
            value={choices.reason}
            onChange={(reason) => onChoose({ ...choices, reason })}
          />
          {canCertify && (
            <RadioField
              label={t('sign-screen.pdf.certify')}
              options={[{ value: '', label: t('sign-screen.pdf.not-certified') }, ...certifications]}
              value={choices.certify}
              onChange={(certify) => onChoose({ ...choices, certify })}
            />
          )}
        </div>
      </Disclosure>
    </div>
  );
}

function Place({ placing, name }: { placing: Placing; name: string | undefined }): ReactNode {
  const { layout, placement, place, showPage } = placing;
  const { visible, field } = placement;
  const options = [
    { value: 'invisible', label: t('sign-screen.pdf.invisible') },
    { value: 'box', label: t('sign-screen.pdf.in-box'), disabled: layout.pages.length === 0 },
    ...layout.emptyFields.map((empty) => ({
      value: FIELD + empty.name,
      label: t('sign-screen.pdf.in-field', { field: plainText(empty.name) }),
    })),
  ];
  const choose = (value: string): void => {
    const chosen = layout.emptyFields.find((empty) => FIELD + empty.name === value);
    const box = value === 'box' ? firstBox(layout.pages[0]!) : undefined;
    place({ field: chosen?.name, visible: box });
    const page = (box ?? chosen?.box)?.page;
    if (page) showPage(page, false);
  };
  const withoutField = visible ? 'box' : 'invisible';
  const value = field === undefined ? withoutField : FIELD + field;
  return (
    <>
      <SelectField
        label={name ? t('sign-screen.pdf.appearance-in', { name }) : t('sign-screen.pdf.appearance')}
        hint={value === 'invisible' ? t('sign-screen.pdf.invisible-hint') : undefined}
        options={options}
        value={value}
        onChange={choose}
      />
      {visible && (
        <>
          <p id={KEYS_HINT} className="muted small">
            {t('sign-screen.pdf.keys')}
          </p>
          <Button icon={Move} onClick={() => showPage(visible.page, true)}>
            {t('sign-screen.pdf.go-to-box')}
          </Button>
        </>
      )}
    </>
  );
}

async function addressOf(picture: FileInfo, signal: AbortSignal): Promise<string> {
  const address = URL.createObjectURL(new Blob([await readFile(picture, signal)], { type: picture.mediaType }));
  signal.addEventListener('abort', () => URL.revokeObjectURL(address));
  return address;
}

function Thumbnail({ picture }: { picture: FileInfo }): ReactNode {
  const load = useCallback((signal: AbortSignal) => addressOf(picture, signal), [picture]);
  const address = useOutcome(load)?.value;
  return address && <img className="signature-picture" src={address} alt={t('sign-screen.pdf.picture')} />;
}

function PictureChoice(props: { picture: FileInfo | undefined; onChange(picture?: FileInfo): void }): ReactNode {
  const { picture, onChange } = props;
  const choose = async (): Promise<void> => {
    const chosen = await attempt(api.choosePicture());
    if (chosen) onChange(chosen);
  };
  if (!picture) {
    return (
      <Button icon={ImagePlus} onClick={choose}>
        {t('sign-screen.pdf.add-picture')}
      </Button>
    );
  }
  return (
    <div className="row">
      <Thumbnail picture={picture} />
      <span className="grow">
        <Plain>{picture.name}</Plain>
      </span>
      <Button look="quiet" icon={X} aria-label={t('sign-screen.pdf.remove-picture')} onClick={() => onChange()} />
    </div>
  );
}
