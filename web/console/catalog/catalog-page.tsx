import { Grid, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useQuery } from '../api/hooks';
import { useHasRole } from '../api/identity';
import { counted, formatTime } from '../ui/format';
import { Page } from '../ui/page';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import { Catalogs, type CatalogsQuery } from './generated/catalog';
import { ImportPanel } from './import/import-panel';
import { JobHistory } from './job-history';
import { ProductFinder } from './product-finder';

function Holdings({ catalogs }: CatalogsQuery): ReactNode {
  if (catalogs.length === 0) return <Empty title="The shop is empty">An import fills it.</Empty>;
  return catalogs.map(({ kind, name, records, updatedAt }) => (
    <Group key={`${kind} ${name}`} justify="space-between" gap={0} align="baseline">
      <Text size="sm" miw={0}>
        <b>{counted(records, kind === 'items' ? 'article' : 'product')}</b> in “{name}”
      </Text>
      <Text size="xs" c="dimmed">
        {formatTime(updatedAt)}
      </Text>
    </Group>
  ));
}

export function CatalogPage(): ReactNode {
  const holdings = useQuery(Catalogs, {});
  const mayImport = useHasRole('feed');
  const names =
    holdings.data?.catalogs.filter(({ kind }) => kind === 'products').map(({ name }) => name) ?? [];

  return (
    <Page title="Catalog" description="What the shop holds, and the files that fill it.">
      <Grid>
        {mayImport && (
          <Grid.Col span={{ base: 12, lg: 8 }}>
            <Stack>
              <ImportPanel />
              <JobHistory />
            </Stack>
          </Grid.Col>
        )}
        <Grid.Col span={{ base: 12, lg: mayImport ? 4 : 8 }}>
          <Stack>
            <Panel title="In the shop">
              <Loaded query={holdings}>{(data) => <Holdings {...data} />}</Loaded>
            </Panel>
            {names.length > 0 && <ProductFinder catalogs={names} />}
          </Stack>
        </Grid.Col>
      </Grid>
    </Page>
  );
}
