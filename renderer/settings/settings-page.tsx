import type { ReactNode } from 'react';
import { changeSettings, info, settings } from '../state/app.js';
import { useStore } from '../state/store.js';
import { t } from '../texts/translate.js';
import { CheckField, optionsOf, SelectField } from '../widgets/fields.js';
import { PageTitle } from '../widgets/page-title.js';
import { AnchorsSection } from './anchors-section.js';
import { BrowsersSection } from './browsers-section.js';
import { TrustedListsSection } from './lists-section.js';
import { ModulesSection } from './modules-section.js';
import { Section } from './section.js';
import { TsaSection } from './tsa-section.js';

const IDLE_MINUTES = [1, 5, 15, 30, 60, 120, 480];

export function SettingsPage(): ReactNode {
  const current = useStore(settings);
  const minutes = [...new Set([...IDLE_MINUTES, current.idleMinutes])].sort((a, b) => a - b);
  return (
    <div className="page stack">
      <div>
        <PageTitle>{t('settings.title')}</PageTitle>
      </div>
      <Section title={t('settings.general.title')}>
        <div className="field-grid">
          <SelectField
            label={t('settings.general.theme')}
            options={optionsOf(['system', 'light', 'dark'], (theme) => t(`settings.general.themes.${theme}`))}
            value={current.theme}
            onChange={(theme) => changeSettings({ theme })}
          />
          <CheckField
            label={t('settings.general.offline')}
            hint={t('settings.general.offline-hint')}
            checked={current.offline}
            onChange={(offline) => changeSettings({ offline })}
          />
        </div>
      </Section>
      <TrustedListsSection />
      <TsaSection />
      <AnchorsSection />
      <ModulesSection />
      <Section title={t('settings.login.title')}>
        <div className="field-grid">
          <SelectField
            label={t('settings.login.idle')}
            options={minutes.map((count) => ({ value: String(count), label: t('settings.login.minutes', { count }) }))}
            value={String(current.idleMinutes)}
            onChange={(count) => changeSettings({ idleMinutes: Number(count) })}
          />
          <CheckField
            label={t('settings.login.require')}
            hint={t('settings.login.require-hint')}
            checked={current.requireLogin}
            onChange={(requireLogin) => changeSettings({ requireLogin })}
          />
        </div>
      </Section>
      <BrowsersSection />
      <p className="muted small">{t('settings.about', { version: info.version, electron: info.electron })}</p>
    </div>
  );
}
