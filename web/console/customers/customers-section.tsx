import { Anchor, Badge, Group, Select, Table, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { Link, Route, Switch } from 'wouter';
import { useQuery } from '../api/hooks';
import { customerPath } from '../orders/order';
import { formatTime } from '../ui/format';
import { PAGE_SIZE } from '../ui/offset-pager';
import { Page } from '../ui/page';
import { PagedList } from '../ui/paged-list';
import { SearchInput } from '../ui/search-input';
import { Empty, Loaded } from '../ui/states';
import { useListAddress } from '../ui/use-list-address';
import { CustomerPage, nameOf } from './customer-page';
import { type AccountFragment, CustomerGroups, CustomerList } from './generated/customers';

function CustomerTable({ customers }: { customers: readonly AccountFragment[] }): ReactNode {
  return (
    <Table horizontalSpacing="md" verticalSpacing="sm" highlightOnHover>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Customer</Table.Th>
          <Table.Th>Group</Table.Th>
          <Table.Th visibleFrom="sm">Since</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {customers.map((customer) => (
          <Table.Tr key={customer.id}>
            <Table.Td style={{ overflowWrap: 'anywhere' }}>
              <Anchor component={Link} href={customerPath(customer.id)} size="sm" fw={600}>
                {nameOf(customer)}
              </Anchor>
              <Text size="xs" c="dimmed">
                {[customer.email, customer.companyName].filter(Boolean).join(' · ')}
              </Text>
            </Table.Td>
            <Table.Td>{customer.group && <Badge>{customer.group}</Badge>}</Table.Td>
            <Table.Td visibleFrom="sm">{formatTime(customer.createdAt)}</Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

function CustomerListPage(): ReactNode {
  const { filter, setFilter, offset, setOffset } = useListAddress();
  const [text] = useDebouncedValue(filter('text').trim(), 150);
  const group = filter('group');
  const list = useQuery(CustomerList, { text, group, offset, limit: PAGE_SIZE }, { keepPrevious: true });
  const groups = useQuery(CustomerGroups, {}).data?.customerGroups.map(({ name }) => name) ?? [];
  return (
    <Page
      title="Customers"
      description="Those with an account. A guest is found by their whole email address."
    >
      <Group gap="xs">
        <SearchInput
          label="Search customers"
          placeholder="Email, name or company"
          value={filter('text')}
          onChange={(value) => setFilter('text', value)}
        />
        <Select
          w={165}
          aria-label="Group"
          allowDeselect={false}
          data={[{ value: '', label: 'Any group' }, ...groups]}
          value={group}
          onChange={(value) => setFilter('group', value)}
        />
      </Group>
      <Loaded query={list}>
        {({ customers: { total, customers } }) => (
          <>
            <PagedList
              label="customers"
              offset={offset}
              total={total}
              onChange={setOffset}
              whenEmpty={<Empty title={text || group ? 'No account matches' : 'No accounts yet'} />}
            >
              <CustomerTable customers={customers} />
            </PagedList>
            {/^\S+@\S+$/.test(text) &&
              !customers.some(({ email }) => email.toLowerCase() === text.toLowerCase()) && (
                <Anchor component={Link} href={customerPath(text)} size="sm" underline="always">
                  Look for a guest with this address
                </Anchor>
              )}
          </>
        )}
      </Loaded>
    </Page>
  );
}

export default function CustomersSection(): ReactNode {
  return (
    <Switch>
      <Route path="/open" component={CustomerPage} />
      <Route component={CustomerListPage} />
    </Switch>
  );
}
