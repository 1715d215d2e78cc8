import { Button, Checkbox, CloseButton, Group, Paper, Stack, Text } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef } from 'react';
import { refreshQueries } from '../../api/hooks';
import { counted } from '../../ui/format';
import { notifyDone } from '../../ui/notify';
import { Failure } from '../../ui/states';
import classes from '../workbench.module.css';
import type { Change, Draft } from './drafts';
import { hasOperations } from './rule-edits';
import { saveChanges } from './save-changes';
import { dropChanges, updateUnsaved, useUnsaved } from './unsaved-changes';

const VERBS = {
  lock: 'Lock',
  boostToTop: 'Boost',
  bury: 'Bury',
  block: 'Block',
  addToRecall: 'Add',
  release: 'Release',
};

function placeOf(
  { context: { query, category, channel, campaign }, rule }: Change,
  perChannel: boolean,
): string {
  if (rule) return `from the rule “${rule.id}”`;
  const where = query
    ? `in searches for “${query}”`
    : category
      ? `in the category “${category}”`
      : 'on every category page';
  if (campaign) return `${where}, during the campaign “${campaign}”`;
  return perChannel ? `${where}, in the channel “${channel}”` : where;
}

function sentenceOf(change: Change, perChannel: boolean): string {
  const { action, product } = change;
  const position = action.kind === 'lock' ? ` at position ${action.position}` : '';
  return `${VERBS[action.kind]} ${product.title}${position} ${placeOf(change, perChannel)}`;
}

const outcomeOf = ({ rule }: Draft): string =>
  hasOperations(rule)
    ? `Saved the rule “${rule.id}”.`
    : `Removed the rule “${rule.id}”, which had nothing left.`;

/** What is being previewed and not yet saved. */
export function ChangesBar({ hasChannels, gridId }: { hasChannels: boolean; gridId: string }): ReactNode {
  const { changes, perChannel } = useUnsaved();
  const save = useMutation({
    mutationFn: (saving: readonly Change[]) => saveChanges(saving, perChannel),
    async onSuccess(drafts, saving) {
      await refreshQueries();
      dropChanges(saving);
      notifyDone(drafts.map(outcomeOf).join(' ') || 'Nothing was left to change.');
    },
  });
  // In tab order, the bar comes after every card's buttons.
  useHotkeys([['mod+S', () => changes.length > 0 && !save.isPending && save.mutate(changes)]], []);
  // Saving, discarding and undoing remove the button that was pressed.
  const count = useRef(changes.length);
  useEffect(() => {
    if (changes.length < count.current && document.activeElement === document.body)
      (document.getElementById(gridId) ?? document.querySelector('main'))?.focus({ preventScroll: true });
    count.current = changes.length;
  }, [changes.length, gridId]);
  if (changes.length === 0) return null;

  return (
    <Paper
      component="section"
      aria-label="Unsaved changes"
      className={classes.changes}
      shadow="lg"
      p="sm"
      withBorder
    >
      <Stack gap={4} flex="1 1 280px" miw={0}>
        <Text size="sm" fw={650} role="status">
          Previewing {counted(changes.length, 'unsaved change')}
        </Text>
        <Stack gap={0} mah={96} style={{ overflowY: 'auto' }}>
          {changes.map((change, index) => (
            <Group key={index} gap={4} wrap="nowrap">
              <CloseButton
                size={24}
                iconSize={14}
                aria-label={`Undo: ${sentenceOf(change, perChannel)}`}
                onClick={() => dropChanges([change])}
              />
              <Text size="sm" miw={0}>
                {sentenceOf(change, perChannel)}
              </Text>
            </Group>
          ))}
        </Stack>
        <Failure error={save.error} />
      </Stack>

      {hasChannels && changes.some(({ rule, context }) => !rule && !context.campaign) && (
        <Checkbox
          label="This channel only"
          checked={perChannel}
          onChange={(event) => updateUnsaved({ perChannel: event.currentTarget.checked })}
        />
      )}
      <Group gap="sm">
        <Button
          variant="default"
          onClick={() => {
            save.reset();
            dropChanges(changes);
          }}
        >
          Discard
        </Button>
        <Button
          aria-keyshortcuts="Control+S Meta+S"
          loading={save.isPending}
          onClick={() => save.mutate(changes)}
        >
          Save as a rule
        </Button>
      </Group>
    </Paper>
  );
}
