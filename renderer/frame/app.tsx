import { useEffect, useState, type ReactNode } from 'react';
import { info, page } from '../state/app.js';
import { job } from '../state/job.js';
import { useStore } from '../state/store.js';
import { entries } from '../state/workspace.js';
import { t } from '../texts/translate.js';
import { Busy } from '../widgets/placeholder.js';
import { DropOverlay } from './drop-overlay.js';
import { FaultBoundary } from './fault-boundary.js';
import { Home } from './home.js';
import { Messages } from './messages.js';
import { TopBar } from './top-bar.js';
import './frame.css';

type Screens = typeof import('./screens.js');

export function App(): ReactNode {
  const current = useStore(page);
  const atHome = useStore(entries).length === 0 && current === 'documents';
  const running = useStore(job);
  const standIn = info.notices.find((notice) => notice.kind === 'stand-in-runtime');

  // The home screen is drawn and takes drops before the other screens are even loaded.
  const [screens, setScreens] = useState<Screens>();
  useEffect(() => void requestIdleCallback(() => void import('./screens.js').then(setScreens), { timeout: 200 }), []);
  const Screen = atHome ? Home : screens?.PAGES[current];

  return (
    <div className="app">
      <TopBar />
      <main>
        <FaultBoundary key={current}>{Screen ? <Screen /> : <Busy>{t('frame.loading')}</Busy>}</FaultBoundary>
      </main>
      {standIn && (
        <footer className="runtime-notice small" data-tone="caution">
          {t('frame.stand-in-runtime', { version: standIn.version })}
        </footer>
      )}
      {running && screens && <screens.JobDialog job={running} />}
      <Messages />
      <DropOverlay />
    </div>
  );
}
