import { useState, type ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import { t } from '../texts/translate.js';
import { Notice } from '../widgets/notice.js';
import { RowView } from './row-view.js';
import type { TextDocument } from './text-document.js';

/** `noTree` says why an XML document has no outline. */
export function TextPreview({ document, noTree }: { document: TextDocument; noTree?: string }): ReactNode {
  const [folded, setFolded] = useState<{ document: TextDocument; count: number }>();
  const treeCount = folded?.document === document ? folded.count : document.counts.tree;
  const toggle = (id: number): void => void document.toggle(id).then((count) => setFolded({ document, count }));
  const source = <RowView document={document} view="source" count={document.counts.source} />;
  if (treeCount === undefined) {
    return (
      <>
        {noTree && <Notice tone="neutral">{noTree}</Notice>}
        {source}
      </>
    );
  }
  return (
    <Tabs className="text-views">
      <div className="row">
        <TabList aria-label={t('preview.views')} className="react-aria-TabList grow">
          <Tab id="tree">{t('preview.tree')}</Tab>
          <Tab id="source">{t('preview.source')}</Tab>
        </TabList>
        <span className="muted small">{document.encoding}</span>
      </div>
      <TabPanel id="tree">
        <RowView document={document} view="tree" count={treeCount} onToggle={toggle} />
      </TabPanel>
      <TabPanel id="source">{source}</TabPanel>
    </Tabs>
  );
}
