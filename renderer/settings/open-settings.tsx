import type { ReactNode } from 'react';
import { page } from '../state/app.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';

export function OpenSettings(): ReactNode {
  return <Button onClick={() => page.set('settings')}>{t('settings.open')}</Button>;
}
