import { Anchor, Box, Button, Checkbox, Group, NativeSelect, Stack, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { SlidersHorizontal } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount } from '../ui/format';
import { CategoryPicker } from './category-picker';
import type { ResultsFragment } from './generated/workbench';
import type { SearchState } from './search-state';

type Facet = ResultsFragment['facets'][number];

const FIRST_CHOICES = 6;

const SORTS = [
  { value: '', label: 'Relevance and rules' },
  { value: 'purchasePrice', label: 'Lowest price' },
  { value: '-purchasePrice', label: 'Highest price' },
  { value: 'displayName', label: 'Name' },
];

function titleOf(id: string): string {
  return id === 'purchasePrice' ? 'Price' : id.replaceAll('_', ' ').replace(/^./, (it) => it.toUpperCase());
}

const nameOf = (name: string): string => name.replace(/^\* to /, 'Up to ').replace(/ to \*$/, ' and over');

function FacetChoices({ facet, search }: { facet: Facet; search: SearchState }): ReactNode {
  const [showsAll, { toggle }] = useDisclosure();
  const chosen = [search.input.filters ?? []]
    .flat()
    .flatMap(({ id, values }) => (id === facet.id ? values : []));
  const shown = facet.choices.filter((it, index) => showsAll || index < FIRST_CHOICES || it.selected);

  return (
    <Checkbox.Group
      label={titleOf(facet.id)}
      value={chosen}
      onChange={(values) => search.filter(facet.id, values)}
    >
      <Stack gap={6} mt={6}>
        {shown.map(({ value, name, count }) => (
          <Group key={value} justify="space-between" gap="xs" wrap="nowrap">
            <Checkbox
              size="xs"
              radius="sm"
              value={value}
              label={nameOf(name)}
              style={{ overflowWrap: 'anywhere' }}
            />
            <Text size="xs" c="dimmed">
              {formatCount(count)}
            </Text>
          </Group>
        ))}
        {facet.choices.length > FIRST_CHOICES && (
          <Anchor component="button" type="button" size="xs" ta="left" onClick={toggle}>
            {showsAll ? 'Show fewer' : `Show all ${facet.choices.length}`}
          </Anchor>
        )}
      </Stack>
    </Checkbox.Group>
  );
}

export function Facets({ facets, search }: { facets: readonly Facet[]; search: SearchState }): ReactNode {
  const [opened, { toggle }] = useDisclosure();

  return (
    <Box component="section" aria-label="Sort and filters">
      <Button
        hiddenFrom="md"
        variant="default"
        fullWidth
        leftSection={<SlidersHorizontal size={16} />}
        aria-expanded={opened}
        onClick={toggle}
      >
        Sort and filters
      </Button>
      <Stack visibleFrom={opened ? undefined : 'md'} mt={{ base: 'sm', md: 0 }}>
        <NativeSelect
          size="xs"
          label="Order"
          data={SORTS}
          value={search.get('sort')}
          onChange={(event) => search.set({ sort: event.currentTarget.value })}
        />
        <CategoryPicker search={search} />
        {[search.input.filters ?? []].flat().length > 0 && (
          <Button variant="default" size="xs" onClick={search.clearFilters}>
            Clear the filters
          </Button>
        )}
        {facets
          .filter(({ choices }) => choices.length > 0)
          .map((facet) => (
            <FacetChoices key={facet.id} facet={facet} search={search} />
          ))}
      </Stack>
    </Box>
  );
}
