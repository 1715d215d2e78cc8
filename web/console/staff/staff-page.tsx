import { Badge, Button, Card, Radio, Stack, Table, Text, TextInput, VisuallyHidden } from '@mantine/core';
import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useMutation, useQuery } from '../api/hooks';
import { FormDialog } from '../ui/form-dialog';
import { formatTime } from '../ui/format';
import { HistoryList } from '../ui/history-list';
import { notifyDone } from '../ui/notify';
import { OffsetPager, PAGE_SIZE } from '../ui/offset-pager';
import { Page } from '../ui/page';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import { useListAddress } from '../ui/use-list-address';
import {
  AdminKeys,
  type AdminKeysQuery,
  AuditLog,
  IssueAdminKey,
  RevokeAdminKey,
  type Role,
} from './generated/staff';

type Key = AdminKeysQuery['adminKeys'][number];

const ROLES: readonly (readonly [Role, string])[] = [
  ['orders', 'Handles orders, payments and customers'],
  ['merchandiser', 'Tunes search, campaigns and discount codes'],
  ['author', 'Writes and comments on articles'],
  ['editor', 'Writes and publishes articles'],
  ['feed', 'Sends feeds and corrects stock'],
  ['metrics', 'Reads health and traffic'],
  ['admin', 'Does everything, and issues keys'],
];

function IssueDialog({ onClose }: { onClose(): void }): ReactNode {
  const [name, setName] = useState('');
  const [role, setRole] = useState<Role>('orders');
  const issue = useMutation(IssueAdminKey);
  const secret = issue.data?.issueAdminKey.secret;
  if (secret) {
    return (
      <FormDialog
        key="issued"
        title={`The key of ${name}`}
        description="Copy it now, and pass it on safely. It cannot be shown again."
        submitLabel="Done"
        cancelLabel="Close"
        onSubmit={onClose}
        onClose={onClose}
      >
        <TextInput
          key="secret"
          readOnly
          autoFocus
          label="Key"
          value={secret}
          onFocus={(event) => event.currentTarget.select()}
        />
      </FormDialog>
    );
  }
  return (
    <FormDialog
      title="Issue a key"
      submitLabel="Issue"
      state={issue}
      onSubmit={() => issue.mutateAsync({ name, role })}
      onClose={onClose}
    >
      <TextInput
        required
        data-autofocus
        maxLength={100}
        label="Name"
        description="Histories show it beside what its holder does."
        value={name}
        onChange={(event) => setName(event.currentTarget.value)}
      />
      <Radio.Group label="Role" value={role}>
        <Stack gap="xs" mt={6}>
          {ROLES.map(([value, description]) => (
            <Radio
              key={value}
              value={value}
              label={value}
              description={description}
              onChange={() => setRole(value)}
            />
          ))}
        </Stack>
      </Radio.Group>
    </FormDialog>
  );
}

function RevokeDialog({ revoked: { id, name }, onClose }: { revoked: Key; onClose(): void }): ReactNode {
  const revoke = useMutation(RevokeAdminKey);
  async function submit(): Promise<void> {
    await revoke.mutateAsync({ id });
    notifyDone(`The key of ${name} is revoked.`);
    onClose();
  }
  return (
    <FormDialog
      isDestructive
      title={`Revoke the key of ${name}?`}
      description="It stops working at once, in the console and in scripts."
      submitLabel="Revoke"
      state={revoke}
      onSubmit={submit}
      onClose={onClose}
    />
  );
}

function KeyTable({ keys, onRevoke }: { keys: readonly Key[]; onRevoke(key: Key): void }): ReactNode {
  return (
    <Table horizontalSpacing="md" verticalSpacing="sm">
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Name</Table.Th>
          <Table.Th>Role</Table.Th>
          <Table.Th>
            <VisuallyHidden>Actions</VisuallyHidden>
          </Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {keys.map((key) => (
          <Table.Tr key={key.id}>
            <Table.Td style={{ overflowWrap: 'anywhere' }}>
              <b>{key.name}</b>
              <Text size="xs" c="dimmed">
                {formatTime(key.createdAt)}
              </Text>
            </Table.Td>
            <Table.Td>
              <Badge miw="max-content">{key.role}</Badge>
            </Table.Td>
            <Table.Td ta="end" pl={0}>
              <Button
                variant="default"
                size="xs"
                aria-label={`Revoke ${key.name}`}
                onClick={() => onRevoke(key)}
              >
                Revoke
              </Button>
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

export default function StaffPage(): ReactNode {
  const { offset, setOffset } = useListAddress();
  const keys = useQuery(AdminKeys, {});
  const log = useQuery(AuditLog, { offset, limit: PAGE_SIZE }, { keepPrevious: true });
  const [isIssuing, setIssuing] = useState(false);
  const [revoked, setRevoked] = useState<Key>();
  return (
    <Page
      title="Staff"
      description="Give each person and each script a key of their own. The root key is not listed, and is changed on the server."
      actions={
        <Button leftSection={<Plus size={16} />} onClick={() => setIssuing(true)}>
          Issue a key
        </Button>
      }
    >
      <Loaded query={keys}>
        {({ adminKeys }) => (
          <Card p={0}>
            {adminKeys.length > 0 ? (
              <KeyTable keys={adminKeys} onRevoke={setRevoked} />
            ) : (
              <Empty title="No keys yet" />
            )}
          </Card>
        )}
      </Loaded>
      <Panel title="Audit log">
        <Text size="sm" c="dimmed">
          Keys, customers, exports and resent deliveries. Orders and settings have histories of their own.
        </Text>
        <Loaded query={log}>
          {({ auditLog: { total, entries } }) => (
            <>
              <HistoryList entries={entries} />
              <OffsetPager label="the audit log" offset={offset} total={total} onChange={setOffset} />
            </>
          )}
        </Loaded>
      </Panel>
      {isIssuing && <IssueDialog onClose={() => setIssuing(false)} />}
      {revoked && <RevokeDialog revoked={revoked} onClose={() => setRevoked(undefined)} />}
    </Page>
  );
}
