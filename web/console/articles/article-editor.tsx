import { Anchor, Button, Card, Divider, Grid, Group, Select, Stack, Text } from '@mantine/core';
import { type FormEvent, type ReactNode, useId, useState } from 'react';
import { useMutation } from '../api/hooks';
import { isConflict } from '../api/request';
import { ListInput } from '../ui/list-input';
import { notifyDone, notifyFailure } from '../ui/notify';
import { Failure } from '../ui/states';
import { useIsMounted } from '../ui/use-is-mounted';
import { type Action, ActionDialog } from './action-dialog';
import type { Article } from './article';
import { Comments } from './comments';
import { FieldInput, valueToSend } from './field-input';
import { EditArticle, type FormFieldFragment } from './generated/articles';
import { History } from './history';
import { type Draft, useDraft } from './use-draft';

const OVERTAKEN = new Error(
  'Someone changed the article while you were typing. Saving anyway replaces only the fields that you changed.',
);

interface ArticleEditorProps {
  readonly article: Article;
  /** Edits are for this view alone. */
  readonly view: string | undefined;
  onViewChange(view: string | null): void;
}

export function ArticleEditor({ article, view, onViewChange }: ArticleEditorProps): ReactNode {
  const { catalog, id, version } = article;
  const [draft, setDraft] = useDraft(JSON.stringify([catalog, id, view]));
  const [action, setAction] = useState<Action>();
  const saving = useMutation(EditArticle);
  const resetting = useMutation(EditArticle);
  const formId = useId();
  const isMounted = useIsMounted();

  const typed = new Map(Object.entries(draft?.attributes ?? {}));
  const change = (changes: Partial<Draft>) => setDraft({ version, attributes: {}, ...draft, ...changes });
  const isOvertaken = isConflict(saving.error);

  /** Only the fields that were typed in are sent, so the others stay as they are, whatever their form. */
  function save(event: FormEvent): void {
    event.preventDefault();
    if (!draft) return;
    const changed = article.form.filter(({ name }) => typed.has(name));
    const attributes = Object.fromEntries(
      changed.map((it) => [it.name, valueToSend(it, typed.get(it.name))]),
    );
    saving
      .mutateAsync({
        catalog,
        id,
        view,
        attributes,
        views: draft.views,
        version: isOvertaken ? undefined : draft.version,
      })
      .then(() => {
        setDraft(undefined);
        notifyDone('Saved. The public sees it once it is published.');
      })
      .catch((error) => isMounted() || notifyFailure(error)); // Otherwise the toolbar shows it.
  }

  function resetLink({ name, label }: FormFieldFragment): ReactNode {
    if (draft || !article.isFromFeed || !article.editedAttributes.includes(name)) return null;
    return (
      <>
        Edited here, so feeds leave it alone.{' '}
        <Anchor
          component="button"
          type="button"
          inherit
          underline="always"
          aria-label={`Follow the feed for ${label}`}
          onClick={() => resetting.mutate({ catalog, id, view, version, reset: [name] })}
        >
          Follow the feed
        </Anchor>
      </>
    );
  }

  return (
    <>
      <Card p="xs" pos="sticky" top="calc(var(--app-shell-header-offset, 0px) + 8px)" style={{ zIndex: 5 }}>
        <Group role="group" aria-label="Article actions" gap="xs">
          <Button type="submit" form={formId} disabled={!draft} loading={saving.isPending}>
            {isOvertaken ? 'Save anyway' : 'Save'}
          </Button>
          <Divider orientation="vertical" visibleFrom="xs" />
          {article.actions.map((it) => (
            <Button
              key={it.name}
              variant="default"
              disabled={draft !== undefined}
              onClick={() => setAction(it)}
            >
              {it.label}
            </Button>
          ))}
          {draft && (
            <Text size="sm" c="dimmed" ml="auto" px="xs">
              Save first, or{' '}
              <Anchor
                component="button"
                type="button"
                inherit
                underline="always"
                onClick={() => {
                  setDraft(undefined);
                  saving.reset();
                }}
              >
                undo your typing
              </Anchor>
            </Text>
          )}
        </Group>
        {(saving.error || resetting.error) && (
          <Stack mt="xs">
            <Failure error={isOvertaken ? OVERTAKEN : (saving.error ?? resetting.error)} />
          </Stack>
        )}
      </Card>
      <Grid>
        <Grid.Col span={{ base: 12, md: 8 }}>
          <Card component="form" id={formId} onSubmit={save}>
            <Stack gap="sm" inert={saving.isPending}>
              {article.views.length > 0 && (
                <Select
                  label="Wording for"
                  allowDeselect={false}
                  data={[
                    { value: '', label: 'All views' },
                    ...article.views.map((it) => ({ value: it, label: `The view ${it} alone` })),
                  ]}
                  value={view ?? ''}
                  onChange={onViewChange}
                />
              )}
              {article.form.map((field) => (
                <FieldInput
                  key={field.name}
                  field={field}
                  description={resetLink(field)}
                  value={typed.has(field.name) ? typed.get(field.name) : field.value}
                  onChange={(value) => change({ attributes: { ...draft?.attributes, [field.name]: value } })}
                />
              ))}
              {!view && (
                <ListInput
                  label="Shown in views"
                  description="With none, it is in all of them."
                  value={[...(draft?.views ?? article.views)]}
                  onChange={(views) => change({ views })}
                />
              )}
            </Stack>
          </Card>
        </Grid.Col>
        <Grid.Col span={{ base: 12, md: 4 }}>
          <Stack>
            <Comments comments={article.comments} />
            <History catalog={catalog} id={id} />
          </Stack>
        </Grid.Col>
      </Grid>
      {action && <ActionDialog article={article} action={action} onClose={() => setAction(undefined)} />}
    </>
  );
}
