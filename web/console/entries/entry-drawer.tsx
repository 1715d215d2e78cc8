import { Alert, Button, Drawer, Group, Stack, Text } from '@mantine/core';
import { useMutation as useTrackedMutation } from '@tanstack/react-query';
import { type FormEvent, type ReactNode, useState } from 'react';
import { useMutation, useQuery } from '../api/hooks';
import { request } from '../api/request';
import { FormDialog } from '../ui/form-dialog';
import { notifyDone, notifyFailure } from '../ui/notify';
import { Failure } from '../ui/states';
import { useUnsavedForm } from '../ui/unsaved-work';
import { useFocusRestored } from '../ui/use-focus-restored';
import { useIsMounted } from '../ui/use-is-mounted';
import { LiveReview, type Review, Warnings, warningsOf } from './edit-review';
import classes from './entries.module.css';
import type { EntryKind } from './entry-kind';
import { Entries, PutEntry, ReviewEdit } from './generated/entries';
import type { Entry } from './use-entries';

export interface Editing<Value> {
  /** As it was when the form opened. A new one has none. */
  readonly entry?: Entry;
  readonly value: Value;
}

interface EntryDrawerProps<Value> extends Editing<Value> {
  readonly kind: EntryKind<Value>;
  onClose(): void;
}

function titleOf<Value>(kind: EntryKind<Value>, entry: Entry | undefined, value: Value): string {
  if (kind.onlyId) return `Edit ${kind.noun}`;
  return entry ? `Edit ${kind.noun} “${kind.nameOf?.(value, entry.id) ?? entry.id}”` : `New ${kind.noun}`;
}

export function EntryDrawer<Value>({
  kind,
  entry,
  value: initial,
  onClose,
}: EntryDrawerProps<Value>): ReactNode {
  const [value, setValue] = useState(initial);
  const [key, setKey] = useState('');
  const [isLeaving, setLeaving] = useState(false);
  const put = useMutation(PutEntry);
  const [risky, setRisky] = useState<Review>();
  const hasChanges = value !== initial || key !== '';
  const close = () => (hasChanges ? setLeaving(true) : onClose());
  const isAsking = isLeaving || risky !== undefined;
  useUnsavedForm(hasChanges);
  useFocusRestored();
  const isMounted = useIsMounted();

  const entries = useQuery(Entries, { section: kind.section }).data?.configEntries;
  const current = entries?.find(
    ({ id, origin }) => id === (entry?.id ?? kind.onlyId) && origin !== 'DELETED',
  );
  const isOvertaken = !put.isPending && !put.isSuccess && current?.changedAt !== entry?.changedAt;

  const edit = {
    section: kind.section,
    id: entry?.id ?? kind.onlyId ?? (kind.isMap ? key.trim() : undefined),
    value,
  };

  async function save(changedAt: string | undefined): Promise<void> {
    setRisky(undefined);
    try {
      await put.mutateAsync({ ...edit, isNew: !changedAt, changedAt });
    } catch (error) {
      if (!isMounted() && error instanceof Error) notifyFailure(error);
      return;
    }
    notifyDone(`The ${kind.noun} ${kind.onlyId ? 'are' : 'is'} saved, and in force.`);
    onClose();
  }

  // Asked afresh, since the review on show may be of what the form held a moment ago.
  // It carries the version that was on show at the press, so that a change made since is not overwritten.
  const review = useTrackedMutation({
    mutationFn: (asked: { edit: typeof edit; changedAt: string | undefined }) =>
      request(ReviewEdit, asked.edit),
    onSuccess({ previewConfigEdit: answer }, { edit: reviewed, changedAt }): void {
      // While the server was answering, the form may have been discarded or changed.
      if (!isMounted()) return;
      if (reviewed.value !== edit.value || reviewed.id !== edit.id) review.mutate({ edit, changedAt });
      else if (answer.risks.length > 0) setRisky(answer);
      else save(changedAt);
    },
  });
  const isBusy = review.isPending || put.isPending;

  function submit(event: FormEvent): void {
    event.preventDefault();
    if (isBusy) return;
    put.reset();
    review.mutate({ edit, changedAt: current?.changedAt });
  }

  return (
    <Drawer
      opened
      size={680}
      title={titleOf(kind, entry, initial)}
      classNames={{ content: classes.drawer, body: classes.drawerBody }}
      returnFocus={false}
      closeOnEscape={!isAsking}
      trapFocus={!isAsking}
      onClose={close}
    >
      <form className={classes.form} onSubmit={submit}>
        <div className={classes.fields}>
          <kind.Fields
            value={value}
            onChange={setValue}
            entryKey={entry ? undefined : { value: key, onChange: setKey }}
          />
        </div>
        <Stack className={classes.footer} gap="xs">
          {(hasChanges || entry) && !put.isSuccess && <LiveReview edit={edit} />}
          {isOvertaken && (
            <Alert color="yellow">
              Someone has {current ? 'changed' : 'removed'} this {kind.noun} since you opened it. Saving puts
              your version in place of theirs.
            </Alert>
          )}
          <Failure error={review.error ?? put.error} />
          <Group justify="end" gap="xs">
            {entry?.file && (
              <Text flex={1} size="xs" c="dimmed">
                From {entry.file}. A later change of this entry in the file replaces your edit.
              </Text>
            )}
            <Button variant="default" onClick={close}>
              Cancel
            </Button>
            <Button type="submit" loading={isBusy}>
              {isOvertaken ? 'Save anyway' : 'Save'}
            </Button>
          </Group>
        </Stack>
      </form>
      {risky && (
        <FormDialog
          isDestructive
          title="Save this change?"
          description="It is in force as soon as you save."
          submitLabel="Save it"
          cancelLabel="Keep editing"
          onSubmit={() => save(review.variables?.changedAt)}
          onClose={() => setRisky(undefined)}
        >
          <Warnings sentences={warningsOf(risky)} />
        </FormDialog>
      )}
      {isLeaving && (
        <FormDialog
          isDestructive
          title="Discard your changes?"
          description="They are not saved."
          submitLabel="Discard"
          cancelLabel="Keep editing"
          onSubmit={onClose}
          onClose={() => setLeaving(false)}
        />
      )}
    </Drawer>
  );
}
