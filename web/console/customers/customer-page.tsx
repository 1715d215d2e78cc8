import { Autocomplete, Button, Checkbox, Grid, Stack, Text } from '@mantine/core';
import { useMutation as useTask } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { refreshQueries, useMutation, useQuery } from '../api/hooks';
import { request } from '../api/request';
import { OrderList } from '../orders/generated/orders';
import { OrderTable } from '../orders/order-list';
import { BackLink } from '../ui/back-link';
import { download } from '../ui/download';
import { Fact } from '../ui/fact';
import { FormDialog } from '../ui/form-dialog';
import { counted, formatTime } from '../ui/format';
import { HistoryList } from '../ui/history-list';
import { notifyDone, notifyFailure } from '../ui/notify';
import { OffsetPager, PAGE_SIZE } from '../ui/offset-pager';
import { Page } from '../ui/page';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import { useListAddress } from '../ui/use-list-address';
import {
  type AccountFragment,
  CustomerGroups,
  EraseCustomer,
  ExportCustomer,
  OpenCustomer,
  type OpenCustomerQuery,
  SetCustomerGroup,
} from './generated/customers';

export const nameOf = ({ firstName, lastName, email }: AccountFragment): string =>
  [firstName, lastName].filter(Boolean).join(' ') || email;

function GroupDialog({ account, onClose }: { account: AccountFragment; onClose(): void }): ReactNode {
  const [group, setGroup] = useState(account.group ?? '');
  const known = useQuery(CustomerGroups, {}).data?.customerGroups.map(({ name }) => name) ?? [];
  const save = useMutation(SetCustomerGroup);
  async function submit(): Promise<void> {
    await save.mutateAsync({ id: account.id, group: group.trim() || null });
    notifyDone('The group is saved.');
    onClose();
  }
  return (
    <FormDialog
      title="Set the group"
      description="A group decides which restricted views, and so which prices, the customer sees."
      submitLabel="Save"
      state={save}
      onSubmit={submit}
      onClose={onClose}
    >
      <Autocomplete
        data-autofocus
        label="Group"
        description="Pick one, type a new one, or leave it empty for none."
        data={known}
        value={group}
        onChange={setGroup}
      />
    </FormDialog>
  );
}

function EraseDialog({
  customer,
  name,
  onClose,
}: {
  customer: string;
  name: string;
  onClose(): void;
}): ReactNode {
  const erase = useMutation(EraseCustomer);
  const [, navigate] = useLocation();
  async function submit(): Promise<void> {
    const { eraseCustomer } = await erase.mutateAsync({ customer });
    notifyDone(`The customer is erased. The sums of ${counted(eraseCustomer.orders, 'order')} stay.`);
    navigate('/', { replace: true });
  }
  return (
    <FormDialog
      isDestructive
      title={`Erase ${name}?`}
      submitLabel="Erase"
      state={erase}
      onSubmit={submit}
      onClose={onClose}
      description="The account, carts and mails are deleted. Orders lose their names, addresses, notes and tracking numbers, and keep their amounts. Print the receipts that the law has you keep first."
    >
      <Checkbox required label="I understand that this cannot be undone" />
    </FormDialog>
  );
}

function Account({ account }: { account: NonNullable<OpenCustomerQuery['customer']> }): ReactNode {
  const [isGrouping, setGrouping] = useState(false);
  const history = account.history?.entries ?? [];
  return (
    <Stack>
      <Panel
        title="Account"
        aside={
          <Button variant="default" size="xs" onClick={() => setGrouping(true)}>
            Set group
          </Button>
        }
      >
        <Fact label={account.emailProven ? 'Email' : 'Email, not yet proven to be theirs'}>
          {account.email}
        </Fact>
        <Fact label="Company">{account.companyName}</Fact>
        <Fact label="Group">{account.group ?? 'None'}</Fact>
        <Fact label="Since">{formatTime(account.createdAt)}</Fact>
      </Panel>
      {history.length > 0 && (
        <Panel title="History">
          <HistoryList entries={history} />
        </Panel>
      )}
      {isGrouping && <GroupDialog account={account} onClose={() => setGrouping(false)} />}
    </Stack>
  );
}

/** A customer by their id, or a guest by their email address. */
export function CustomerPage(): ReactNode {
  const { filter, offset, setOffset } = useListAddress();
  const customer = filter('who');
  const isEmail = customer.includes('@');
  const opened = useQuery(OpenCustomer, isEmail ? { email: customer } : { id: customer });
  const list = useQuery(
    OrderList,
    { filter: { customer }, offset, limit: PAGE_SIZE },
    { enabled: customer !== '' },
  );
  const [isErasing, setErasing] = useState(false);
  const save = useTask({
    mutationFn: async () =>
      download('customer.json', 'application/json', [
        (await request(ExportCustomer, { customer })).exportCustomer,
      ]),
    onSuccess: refreshQueries,
    onError: notifyFailure,
  });
  const account = opened.data?.customer;
  const name = account ? nameOf(account) : isEmail ? customer : 'Customer';
  const mayExist = Boolean(account) || isEmail;

  const details = () => (
    <Grid>
      <Grid.Col span={{ base: 12, md: 8 }}>
        <Panel title="Orders">
          <Loaded query={list}>
            {({ orders: { total, orders } }) => (
              <>
                {orders.length > 0 ? <OrderTable orders={orders} /> : <Empty title="No orders" />}
                <OffsetPager label="orders" offset={offset} total={total} onChange={setOffset} />
              </>
            )}
          </Loaded>
        </Panel>
      </Grid.Col>
      <Grid.Col span={{ base: 12, md: 4 }}>
        {account ? (
          <Account account={account} />
        ) : (
          <Panel title="Guest">
            <Text size="sm">No account has this email address.</Text>
          </Panel>
        )}
      </Grid.Col>
    </Grid>
  );

  return (
    <Page
      title={name}
      actions={
        <>
          <BackLink href="/">All customers</BackLink>
          {mayExist && (
            <Button variant="default" loading={save.isPending} onClick={() => save.mutate()}>
              Export data
            </Button>
          )}
          {mayExist && (
            <Button variant="outline" color="red" onClick={() => setErasing(true)}>
              Erase
            </Button>
          )}
        </>
      }
    >
      <Loaded query={opened}>
        {() => (mayExist ? details() : <Empty title="There is no such customer" />)}
      </Loaded>
      {isErasing && <EraseDialog customer={customer} name={name} onClose={() => setErasing(false)} />}
    </Page>
  );
}
