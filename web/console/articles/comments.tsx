import { Anchor, Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useMutation } from '../api/hooks';
import { FormDialog } from '../ui/form-dialog';
import { formatTime } from '../ui/format';
import { Panel } from '../ui/panel';
import type { Article } from './article';
import { EditComment } from './generated/articles';

type Comment = Article['comments'][number];

function CommentDialog({ comment, onClose }: { comment: Comment; onClose(): void }): ReactNode {
  const [text, setText] = useState(comment.text);
  const editing = useMutation(EditComment);
  return (
    <FormDialog
      title="Edit the comment"
      submitLabel="Save"
      state={editing}
      onSubmit={() => editing.mutateAsync({ id: comment.id, text }, { onSuccess: onClose })}
      onClose={onClose}
    >
      <Textarea
        required
        data-autofocus
        label="Comment"
        rows={4}
        resize="vertical"
        value={text}
        onChange={(event) => setText(event.currentTarget.value)}
      />
    </FormDialog>
  );
}

export function Comments({ comments }: { comments: readonly Comment[] }): ReactNode {
  const [editing, setEditing] = useState<Comment>();
  return (
    <Panel title="Comments">
      {comments.length === 0 && (
        <Text size="sm" c="dimmed">
          None yet. Only authors and editors see them.
        </Text>
      )}
      {comments.map((comment) => (
        <article key={comment.id}>
          <Text size="xs" c="dimmed">
            <Text span inherit fw={600} c="var(--mantine-color-text)">
              {comment.author}
            </Text>
            {` · ${formatTime(comment.createdAt)}${comment.editedAt ? ' · edited' : ''}`}
            {comment.isEditable && (
              <Anchor
                component="button"
                type="button"
                inherit
                ml="xs"
                underline="always"
                aria-label={`Edit the comment by ${comment.author}`}
                onClick={() => setEditing(comment)}
              >
                Edit
              </Anchor>
            )}
          </Text>
          <Text size="sm" style={{ whiteSpace: 'pre-wrap' }}>
            {comment.text}
          </Text>
        </article>
      ))}
      {editing && <CommentDialog comment={editing} onClose={() => setEditing(undefined)} />}
    </Panel>
  );
}
