import { IdCard } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ConsentPrompt } from '../../main/ipc/contract.js';
import { Logo } from '../frame/logo.js';
import { cardsAdvice } from '../identities/card-notices.js';
import { IdentityLabel } from '../identities/identity-label.js';
import { t } from '../texts/translate.js';
import { RadioField } from '../widgets/fields.js';
import { Placeholder } from '../widgets/placeholder.js';
import { Answer } from './answer.js';
import { NewPin } from './new-pin.js';
import { Subject } from './subject.js';

export function ConsentForm({ prompt }: { prompt: ConsentPrompt }): ReactNode {
  const { subject, identities } = prompt;
  const [chosen, setChosen] = useState<string>();
  const identity = identities?.find(({ id }) => id === chosen) ?? identities?.[0];
  const absence = cardsAdvice(prompt.cards ?? 'no-card');
  return (
    <main className="consent stack">
      <div className="row">
        <Logo size={34} />
        <h1>{t(`consent.titles.${subject.kind}`)}</h1>
      </div>
      <Subject subject={subject} />
      {identities?.length === 0 && <Placeholder icon={IdCard} title={absence.title} detail={absence.how} />}
      {identities && identities.length > 1 ? (
        <RadioField
          label={t('consent.choose')}
          options={identities.map((one) => ({
            value: one.id,
            label: <IdentityLabel identity={one} />,
            disabled: prompt.busy,
          }))}
          value={identity?.id}
          onChange={setChosen}
        />
      ) : (
        identity && <IdentityLabel identity={identity} />
      )}
      {'pin' in subject ? (
        <NewPin prompt={prompt} change={subject} />
      ) : (
        <Answer
          // The key drops what was typed when the card changes: one card's PIN must never be tried on another.
          key={identity?.id}
          prompt={prompt}
          identity={identity}
          takesFocus={chosen === undefined || chosen === identity?.id}
          onTyping={() => setChosen(identity?.id)}
        />
      )}
    </main>
  );
}
