import type { ReactNode } from 'react';
import { distinctMessages, keyOf, type Message } from '../../app/messages/message.js';
import { inWords } from '../texts/translate.js';
import { Plain } from './plain.js';
import { ToneIcon, type Tone } from './tone.js';

interface Props {
  readonly tone: Tone;
  readonly title?: string;
  readonly children?: ReactNode;
  readonly actions?: ReactNode;
  /** Read out by a screen reader as soon as it appears. */
  readonly alert?: boolean;
}

export function Notice({ tone, title, children, actions, alert }: Props): ReactNode {
  return (
    <div className="notice" data-tone={tone} role={alert ? 'alert' : undefined}>
      <ToneIcon tone={tone} />
      <div className="grow">
        {title && <strong>{title}</strong>}
        <div>{typeof children === 'string' ? <Plain>{children}</Plain> : children}</div>
        {actions && <div className="notice-actions row wrap">{actions}</div>}
      </div>
    </div>
  );
}

export function Warnings({ warnings }: { warnings: readonly Message[] }): ReactNode {
  return distinctMessages(warnings).map((warning) => (
    <Notice key={keyOf(warning)} tone="caution">
      {inWords(warning)}
    </Notice>
  ));
}
