import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { notifyFailure } from './notify';
import { Failure } from './states';
import { confirmLeaving, useUnsavedForm } from './unsaved-work';
import { useFocusRestored } from './use-focus-restored';
import { useIsMounted } from './use-is-mounted';

interface FormDialogProps {
  readonly title: string;
  readonly description?: ReactNode;
  readonly submitLabel: string;
  readonly cancelLabel?: string;
  readonly isDestructive?: boolean;
  /** The mutation behind it. The dialog stays open on a refusal, with what was typed. */
  readonly state?: { readonly isPending: boolean; readonly error: Error | null };
  readonly children?: ReactNode;
  /** It may return a promise. `state` shows a rejection, or a notification does if the dialog has closed by then. */
  onSubmit(): unknown;
  onClose(): void;
}

/** Asks before an action, with any fields that it needs. It is open for as long as it is rendered. */
export function FormDialog(props: FormDialogProps): ReactNode {
  const { title, description, submitLabel, cancelLabel = 'Cancel', isDestructive, state, children } = props;
  const [hasChanges, setHasChanges] = useState(false);
  useUnsavedForm(hasChanges);
  useFocusRestored();
  const isMounted = useIsMounted();

  // Escape is pressed by habit, so it asks. The Cancel button says what it does.
  function dismiss(): void {
    if (!hasChanges || confirmLeaving()) props.onClose();
  }

  return (
    <Modal opened title={title} onClose={dismiss} closeOnClickOutside={!children} returnFocus={false}>
      <form
        onChange={() => setHasChanges(true)}
        onSubmit={(event) => {
          event.preventDefault();
          // React bubbles events through a portal, to any form that the dialog was opened from.
          event.stopPropagation();
          Promise.resolve(props.onSubmit()).catch((error) => isMounted() || notifyFailure(error));
        }}
      >
        <Stack>
          {description && <Text size="sm">{description}</Text>}
          {children}
          <Failure error={state?.error ?? null} />
          <Group justify="end" gap="xs">
            <Button variant="default" onClick={props.onClose}>
              {cancelLabel}
            </Button>
            <Button type="submit" color={isDestructive ? 'red' : undefined} loading={state?.isPending}>
              {submitLabel}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
