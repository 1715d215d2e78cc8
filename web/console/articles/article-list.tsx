import { Anchor, Button, Group, Select, Table, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useLocation } from 'wouter';
import { useMutation, useQuery } from '../api/hooks';
import { FormDialog } from '../ui/form-dialog';
import { formatTime, formatUtcDay } from '../ui/format';
import { PAGE_SIZE } from '../ui/offset-pager';
import { Page } from '../ui/page';
import { PagedList } from '../ui/paged-list';
import { SearchInput } from '../ui/search-input';
import { Empty, Loaded } from '../ui/states';
import { useListAddress } from '../ui/use-list-address';
import { editorPath } from './article';
import { ArticleStatus } from './article-status';
import { ArticleList, type ArticleListQuery, CreateArticle } from './generated/articles';

const STATES = [
  { value: 'published', label: 'Published', filter: { status: 'PUBLISHED' } },
  { value: 'changed', label: 'With unpublished changes', filter: { hasUnpublishedChanges: true } },
  { value: 'draft', label: 'Drafts', filter: { status: 'DRAFT' } },
] as const;

function NewArticle({ catalog, onClose }: { catalog: string | undefined; onClose(): void }): ReactNode {
  const [title, setTitle] = useState('');
  const [, navigate] = useLocation();
  const creating = useMutation(CreateArticle);
  const create = () =>
    creating.mutateAsync(
      { catalog, attributes: { title } },
      { onSuccess: ({ createArticle }) => navigate(editorPath(createArticle)) },
    );

  return (
    <FormDialog
      title="New article"
      description="It stays a draft until an editor publishes it."
      submitLabel="Create"
      state={creating}
      onSubmit={create}
      onClose={onClose}
    >
      <TextInput
        required
        data-autofocus
        label="Title"
        value={title}
        onChange={(event) => setTitle(event.currentTarget.value)}
      />
    </FormDialog>
  );
}

function ArticleTable({ articles }: { articles: ArticleListQuery['articles']['items'] }): ReactNode {
  return (
    <Table horizontalSpacing="md" verticalSpacing="sm" highlightOnHover>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Article</Table.Th>
          <Table.Th>Status</Table.Th>
          <Table.Th visibleFrom="md">Published</Table.Th>
          <Table.Th visibleFrom="sm">Last edit</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {articles.map((article) => (
          <Table.Tr key={article.id}>
            <Table.Td style={{ overflowWrap: 'anywhere' }}>
              <Anchor component={Link} href={editorPath(article)} size="sm" fw={600}>
                {article.title || article.id}
              </Anchor>
              <Text size="xs" c="dimmed">
                {article.id}
              </Text>
            </Table.Td>
            <Table.Td miw={120}>
              <ArticleStatus {...article} />
            </Table.Td>
            <Table.Td visibleFrom="md">{article.publishedAt && formatUtcDay(article.publishedAt)}</Table.Td>
            <Table.Td visibleFrom="sm" c={article.updatedAt ? undefined : 'dimmed'}>
              {article.updatedAt ? `${article.updatedBy}, ${formatTime(article.updatedAt)}` : 'None'}
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

export function ArticleListPage(): ReactNode {
  const { filter, setFilter, offset, setOffset } = useListAddress();
  const [isCreating, setCreating] = useState(false);
  const [text] = useDebouncedValue(filter('text'), 150);
  const catalog = filter('catalog') || undefined;
  const state = STATES.find(({ value }) => value === filter('state'));
  const list = useQuery(
    ArticleList,
    { catalog, text, ...state?.filter, offset, limit: PAGE_SIZE },
    { keepPrevious: true },
  );
  const catalogs = list.data?.articleCatalogs ?? [];

  return (
    <Page
      title="Articles"
      description="Guides and stories, from a feed or written here."
      actions={
        <Button leftSection={<Plus size={16} />} onClick={() => setCreating(true)}>
          New article
        </Button>
      }
    >
      <Group gap="xs">
        <SearchInput
          label="Search articles"
          placeholder="Title, author or id"
          value={filter('text')}
          onChange={(value) => setFilter('text', value)}
        />
        <Select
          aria-label="Status"
          allowDeselect={false}
          data={[{ value: '', label: 'Any status' }, ...STATES.map(({ value, label }) => ({ value, label }))]}
          value={state?.value ?? ''}
          onChange={(value) => setFilter('state', value)}
        />
        {catalogs.length > 1 && (
          <Select
            aria-label="Catalog"
            placeholder="Catalog"
            data={catalogs}
            value={catalog ?? null}
            onChange={(value) => setFilter('catalog', value)}
          />
        )}
      </Group>
      <Loaded query={list}>
        {({ articles: { total, items } }) => (
          <PagedList
            label="articles"
            offset={offset}
            total={total}
            onChange={setOffset}
            whenEmpty={
              text || state ? (
                <Empty title="No article matches" />
              ) : (
                <Empty title="No articles yet">Write the first, or import a content feed.</Empty>
              )
            }
          >
            <ArticleTable articles={items} />
          </PagedList>
        )}
      </Loaded>
      {isCreating && <NewArticle catalog={catalog} onClose={() => setCreating(false)} />}
    </Page>
  );
}
