import { ActionIcon, Anchor, Badge, Button, Group, Stack, Text, Tooltip } from '@mantine/core';
import { Copy, type LucideIcon, Trash2, Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useMutation, useQuery } from '../api/hooks';
import { request } from '../api/request';
import { FormDialog } from '../ui/form-dialog';
import { formatTime } from '../ui/format';
import { notifyDone, notifyFailure } from '../ui/notify';
import { Warnings, warningsOf } from './edit-review';
import classes from './entries.module.css';
import type { Editing } from './entry-drawer';
import type { EntryKind } from './entry-kind';
import { DeleteEntry, RevertEntry, ReviewEdit } from './generated/entries';
import type { Entry } from './use-entries';

export function describeOrigin({ origin, file, changedAt, changedBy }: Entry): string {
  const change = `${changedBy ? `by ${changedBy} ` : ''}on ${formatTime(changedAt)}`;
  const sentences = {
    FILE: `From ${file}`,
    EDITED: `From ${file}, edited ${change}`,
    DELETED: `From ${file}, deleted ${change}`,
    ADMIN: `Saved ${change}`,
  };
  return sentences[origin];
}

function RowButton(props: { verb: string; name: string; icon: LucideIcon; onClick(): void }): ReactNode {
  return (
    <Tooltip label={props.verb}>
      <ActionIcon
        variant="subtle"
        color="gray"
        aria-label={`${props.verb} ${props.name}`}
        onClick={props.onClick}
      >
        <props.icon size={16} />
      </ActionIcon>
    </Tooltip>
  );
}

interface EntryRowProps<Value> {
  readonly kind: EntryKind<Value>;
  readonly entry: Entry;
  onEdit(editing: Editing<Value>): void;
}

export function EntryRow<Value>({ kind, entry, onEdit }: EntryRowProps<Value>): ReactNode {
  const [asking, setAsking] = useState<{ action: 'delete' | 'revert'; changedAt: string }>();
  const ask = (action: 'delete' | 'revert') => setAsking({ action, changedAt: entry.changedAt });
  const address = { section: kind.section, id: entry.id };
  const review = useQuery(
    ReviewEdit,
    { ...address, revert: asking?.action === 'revert' },
    { enabled: asking !== undefined },
  );
  const warnings = review.data ? warningsOf(review.data.previewConfigEdit) : [];
  const deletion = useMutation(DeleteEntry);
  const reversion = useMutation(RevertEntry);
  const { data: value } = kind.schema.safeParse(entry.value);
  const name = (value && kind.nameOf?.(value, entry.id)) ?? entry.id;
  const isDeleted = entry.origin === 'DELETED';
  const problem = entry.problem ?? (value ? undefined : 'This page cannot read it. Edit it in its file.');

  function stopAsking(): void {
    setAsking(undefined);
    deletion.reset();
    reversion.reset();
  }

  /** The row may unmount before the response arrives, and then `mutate` callbacks never run. */
  async function run(mutation: typeof deletion | typeof reversion, outcome: string): Promise<void> {
    await mutation.mutateAsync({ ...address, changedAt: asking?.changedAt ?? entry.changedAt });
    notifyDone(`“${name}” ${outcome}.`);
    stopAsking();
  }

  /** At once, unless it would empty or reprice something. */
  async function restore(): Promise<void> {
    const { previewConfigEdit } = await request(ReviewEdit, { ...address, revert: true });
    if (previewConfigEdit.risks.length > 0) ask('revert');
    else await run(reversion, 'is restored');
  }

  return (
    <Group component="li" className={classes.row} wrap="nowrap" align="start" gap="xs">
      <Stack gap={3} flex={1} miw={0}>
        <Group gap="xs">
          {value && !isDeleted ? (
            <Anchor
              component="button"
              type="button"
              ta="start"
              fw={600}
              onClick={() => onEdit({ entry, value })}
            >
              {name}
            </Anchor>
          ) : (
            <Text fw={600} c="dimmed">
              {name}
            </Text>
          )}
          {isDeleted ? (
            <Badge color="gray">Deleted</Badge>
          ) : (
            value && kind.Status && <kind.Status value={value} id={entry.id} />
          )}
        </Group>
        {value && !isDeleted && kind.Summary && <kind.Summary value={value} />}
        {problem && (
          <Text size="sm" c="red">
            {problem}
          </Text>
        )}
        <Text size="xs" c="dimmed">
          {describeOrigin(entry)}
        </Text>
      </Stack>
      {isDeleted ? (
        <Button
          variant="default"
          size="xs"
          aria-label={`Restore ${name}`}
          loading={reversion.isPending}
          onClick={() => restore().catch(notifyFailure)}
        >
          Restore
        </Button>
      ) : (
        <Group gap={2} wrap="nowrap">
          {entry.origin === 'EDITED' && (
            <RowButton verb="Revert" name={name} icon={Undo2} onClick={() => ask('revert')} />
          )}
          {value && kind.copyOf && (
            <RowButton
              verb="Duplicate"
              name={name}
              icon={Copy}
              onClick={() => onEdit({ value: kind.copyOf?.(value) ?? value })}
            />
          )}
          <RowButton verb="Delete" name={name} icon={Trash2} onClick={() => ask('delete')} />
        </Group>
      )}
      {asking?.action === 'delete' && (
        <FormDialog
          isDestructive
          title={`Delete “${name}”?`}
          description={`The ${kind.noun} stops applying at once.`}
          submitLabel="Delete"
          state={{
            isPending: deletion.isPending || review.isFetching,
            error: deletion.error ?? review.error,
          }}
          onSubmit={() => run(deletion, 'is deleted')}
          onClose={stopAsking}
        >
          <Warnings sentences={warnings} />
        </FormDialog>
      )}
      {asking?.action === 'revert' && (
        <FormDialog
          title={`Revert “${name}”?`}
          description={`The edits are dropped, and it is again what ${entry.file} says.`}
          submitLabel="Revert"
          state={{
            isPending: reversion.isPending || review.isFetching,
            error: reversion.error ?? review.error,
          }}
          onSubmit={() => run(reversion, 'is reverted')}
          onClose={stopAsking}
        >
          <Warnings sentences={warnings} />
        </FormDialog>
      )}
    </Group>
  );
}
