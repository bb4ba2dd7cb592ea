import { useState, type ReactNode } from 'react';
import type { ProfileView } from '../../main/ipc/contract.js';
import { api } from '../state/app.js';
import { useOutcome } from '../state/outcome.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Disclosure } from '../widgets/facts.js';
import { CheckField, optionsOf, RadioField, SelectField, TextField } from '../widgets/fields.js';
import { Modal } from '../widgets/modal.js';
import { COMMITMENTS, DEFAULT_CHOICES, PLACE_PARTS, type Choices } from './choices.js';

const LEVELS = ['B', 'T', 'LT', 'LTA'] as const;
const PACKAGINGS = [
  'pades',
  'enveloped',
  'asice',
  'detached',
  'enveloping',
  'cades',
  'cades-detached',
  'asice-cades',
] as const;
const HASHES = (['SHA-256', 'SHA-384', 'SHA-512'] as const).map((value) => ({ value, label: value }));

const loadProfiles = (): Promise<readonly ProfileView[]> => api.profiles();

interface Props {
  readonly initial: Choices;
  /** A counter-signature goes where the signature is, so it has no packaging or profile. */
  readonly countersigning: boolean;
  readonly hasPdf: boolean;
  onClose(choices: Choices): void;
}

export function OptionsDialog({ initial, countersigning, hasPdf, onClose }: Props): ReactNode {
  const [choices, setChoices] = useState(initial);
  const profiles = useOutcome(loadProfiles)?.value ?? [];
  const bind = <Key extends keyof Choices>(key: Key): { value: Choices[Key]; onChange(value: Choices[Key]): void } => ({
    value: choices[key],
    onChange: (value) => setChoices({ ...choices, [key]: value }),
  });
  const automatic = { value: '', label: t('sign-screen.automatic') } as const;
  const none = { value: '', label: t('sign-screen.none') } as const;
  const levels = LEVELS.map((value) => ({
    value,
    label: t(`sign-screen.levels.${value}.name`),
    hint: t(`sign-screen.levels.${value}.hint`),
  }));
  const packagings = PACKAGINGS.filter((value) => hasPdf || value !== 'pades').map((value) => ({
    value,
    label: t(`sign-screen.packagings.${value}.name`),
    hint: t(`sign-screen.packagings.${value}.hint`),
  }));
  const destinations = optionsOf(['beside', 'choose'], (value) => t(`sign-screen.destinations.${value}`));
  const commitments = optionsOf(COMMITMENTS, (value) => t(`sign-screen.commitments.${value}`));
  const paddings = optionsOf(['pkcs1', 'pss'], (value) => t(`sign-screen.paddings.${value}`));
  const actions = (
    <>
      <Button look="quiet" onClick={() => setChoices({ ...DEFAULT_CHOICES, grouping: choices.grouping })}>
        {t('sign-screen.reset-options')}
      </Button>
      <Button look="primary" onClick={() => onClose(choices)}>
        {t('frame.done')}
      </Button>
    </>
  );

  return (
    <Modal wide title={t('sign-screen.options-title')} onClose={() => onClose(choices)} actions={actions}>
      <div className="field-grid">
        <RadioField
          label={t('sign-screen.level')}
          options={[{ ...automatic, hint: t('sign-screen.level-automatic') }, ...levels]}
          {...bind('level')}
        />
        {!countersigning && (
          <RadioField
            label={t('sign-screen.packaging')}
            options={[{ ...automatic, hint: t('sign-screen.packaging-automatic') }, ...packagings]}
            value={choices.packaging}
            onChange={(packaging) => setChoices({ ...choices, packaging, inContainer: [] })}
          />
        )}
      </div>
      <div className="field-grid">
        {!countersigning && (
          <SelectField
            label={t('sign-screen.profile')}
            hint={t('sign-screen.profile-hint')}
            options={[none, ...profiles.map(({ name, title }) => ({ value: name, label: title }))]}
            {...bind('profile')}
          />
        )}
        <SelectField label={t('sign-screen.destination')} options={destinations} {...bind('destination')} />
      </div>
      <Disclosure title={t('sign-screen.statement')}>
        <div className="field-grid">
          <SelectField label={t('sign-screen.commitment')} options={[none, ...commitments]} {...bind('commitment')} />
          <TextField label={t('sign-screen.role')} hint={t('sign-screen.role-hint')} {...bind('roles')} />
          <TextField label={t('sign-screen.description')} {...bind('description')} />
          {PLACE_PARTS.map((part) => (
            <TextField
              key={part}
              label={t(part === 'postalCode' ? 'sign-screen.place.postal-code' : `sign-screen.place.${part}`)}
              {...bind(part)}
            />
          ))}
        </div>
      </Disclosure>
      <Disclosure title={t('sign-screen.expert')}>
        <div className="field-grid">
          <SelectField label={t('sign-screen.hash')} options={[automatic, ...HASHES]} {...bind('hash')} />
          <SelectField label={t('sign-screen.padding')} options={[automatic, ...paddings]} {...bind('padding')} />
          <TextField label={t('sign-screen.mime-type')} {...bind('mimeType')} />
          <TextField label={t('sign-screen.policy.id')} {...bind('policyId')} />
          <TextField label={t('sign-screen.policy.url')} {...bind('policyUrl')} />
          <TextField label={t('sign-screen.policy.digest')} {...bind('policyDigest')} />
          <SelectField
            label={t('sign-screen.policy.hash')}
            options={[{ value: 'SHA-1', label: 'SHA-1' }, ...HASHES]}
            {...bind('policyHash')}
          />
          {!countersigning && (
            <TextField label={t('sign-screen.parent')} hint={t('sign-screen.parent-hint')} {...bind('parent')} />
          )}
          {!countersigning && (
            <CheckField
              label={t('sign-screen.sole-signer')}
              hint={t('sign-screen.sole-signer-hint')}
              checked={choices.soleSigner}
              onChange={bind('soleSigner').onChange}
            />
          )}
        </div>
      </Disclosure>
    </Modal>
  );
}
