import type { ReactNode } from 'react';
import { EntryList } from '../entries/entry-list';
import { ExportSwitch } from '../entries/export-switch';
import { SingleEntry } from '../entries/single-entry';
import { Page } from '../ui/page';
import { FACET_SETTINGS } from './facet-settings';
import { SEARCH_MODES } from './search-modes';

export default function SearchSettingsPage(): ReactNode {
  return (
    <Page title="Search settings" description="What shoppers can filter by, and how their words are matched.">
      <SingleEntry kind={FACET_SETTINGS} title="Facets and attributes" />
      <EntryList kind={SEARCH_MODES} title="Precision and spelling" />
      <ExportSwitch />
    </Page>
  );
}
