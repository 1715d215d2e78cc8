import { Box } from '@mantine/core';
import type { ReactNode } from 'react';
import { useQuery } from '../api/hooks';
import { Page } from '../ui/page';
import { Loaded } from '../ui/states';
import { ChangesBar } from './drafts/changes-bar';
import { draftsOf, draftsUnder } from './drafts/drafts';
import { readSaved, type Saved } from './drafts/saved-rules';
import { useUnsaved } from './drafts/unsaved-changes';
import { Preview, SavedEntries, ScheduledCampaign } from './generated/workbench';
import { GRID_ID } from './product-grid';
import { Results } from './results';
import { SearchControls } from './search-controls';
import { type SearchState, useSearchState } from './search-state';
import { StorefrontLink } from './storefront-link';
import { tuningOf } from './tuning';

function Workbench({ search, saved }: { search: SearchState; saved: Saved }): ReactNode {
  const { changes, perChannel } = useUnsaved();
  const drafts = draftsOf(changes, saved, perChannel);
  const { channel, at, campaign } = search.input;
  const needsSchedule = campaign === undefined && drafts.some((it) => it.campaign);
  const scheduled = useQuery(ScheduledCampaign, { channel: channel || null, at }, { enabled: needsSchedule });
  const served = needsSchedule ? scheduled.data?.previewScope.campaign : campaign;
  const input = { ...search.input, draftRules: draftsUnder(drafts, served ?? undefined) };
  const preview = useQuery(Preview, { search: input }, { keepPrevious: true });

  return (
    <>
      <SearchControls search={search} saved={saved} />
      <Box aria-busy={preview.isPlaceholderData} mih="60dvh">
        <Loaded query={preview}>
          {({ previewSearch: results }) => (
            <Results
              results={results}
              search={search}
              input={input}
              saved={saved}
              tuning={tuningOf(input, results, saved, drafts)}
            />
          )}
        </Loaded>
      </Box>
      <ChangesBar gridId={GRID_ID} hasChannels={saved.channels.length > 1} />
    </>
  );
}

export default function WorkbenchPage(): ReactNode {
  const search = useSearchState();
  const entries = useQuery(SavedEntries, {});
  const isDefaultChannel = ['', 'default'].includes(search.get('channel'));

  return (
    <Page
      title="Search workbench"
      description="See what shoppers see, change it from a product’s card, then save the change as a rule."
      actions={isDefaultChannel && <StorefrontLink text={search.get('q')} />}
    >
      <Loaded query={entries}>{(data) => <Workbench search={search} saved={readSaved(data)} />}</Loaded>
    </Page>
  );
}
