import { Component, type ReactNode } from 'react';
import type { ErrorData } from '../../main/ipc/contract.js';
import { asErrorData } from '../state/outcome.js';
import { errorText, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Placeholder } from '../widgets/placeholder.js';

/** A fault in one screen leaves a message and a way out, never a blank window. */
export class FaultBoundary extends Component<{ children: ReactNode }, { error?: ErrorData }> {
  override state: { error?: ErrorData } = {};

  static getDerivedStateFromError(error: unknown): { error: ErrorData } {
    return { error: asErrorData(error) };
  }

  override render(): ReactNode {
    if (this.state.error === undefined) return this.props.children;
    return (
      <Placeholder tone="bad" title={t('frame.crashed')} detail={errorText(this.state.error)}>
        <Button onClick={() => location.reload()}>{t('frame.start-over')}</Button>
      </Placeholder>
    );
  }
}
