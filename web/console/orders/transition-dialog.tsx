import { TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Operation } from '../../operation';
import { useMutation } from '../api/hooks';
import { FormDialog } from '../ui/form-dialog';
import { notifyDone } from '../ui/notify';

interface TransitionDialogProps<Variables> {
  readonly title: string;
  readonly description: string;
  readonly submitLabel: string;
  readonly isDestructive?: boolean;
  /** Asks for a line of text, which may go with the transition. */
  readonly noteLabel?: string;
  readonly operation: Operation<unknown, Variables>;
  readonly done: string;
  variables(note: string): NoInfer<Variables>;
  onFailure?(error: unknown): never;
  onClose(): void;
}

/** Confirms a state transition of a payment. None can be undone. */
export function TransitionDialog<Variables>(props: TransitionDialogProps<Variables>): ReactNode {
  const { noteLabel, operation, variables, done, onFailure, ...dialog } = props;
  const [text, setText] = useState('');
  const mutation = useMutation(operation);

  async function submit(): Promise<void> {
    await mutation.mutateAsync(variables(text.trim())).catch(onFailure);
    notifyDone(done);
    dialog.onClose();
  }

  return (
    <FormDialog {...dialog} cancelLabel="Go back" state={mutation} onSubmit={submit}>
      {noteLabel && (
        <TextInput
          data-autofocus
          label={noteLabel}
          value={text}
          onChange={(event) => setText(event.currentTarget.value)}
        />
      )}
    </FormDialog>
  );
}
