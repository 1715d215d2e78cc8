import { Button, Group, Modal, Stack, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { MAX_POSITION } from '../rules/operations';
import type { CardFragment } from './generated/workbench';
import type { Tuning } from './tuning';

interface LockDialogProps {
  readonly card: CardFragment;
  readonly tuning: Tuning;
  readonly onClose: () => void;
}

export function LockDialog({ card, tuning, onClose }: LockDialogProps): ReactNode {
  const [position, setPosition] = useState('1');

  function finish(work: () => void): void {
    work();
    onClose();
  }

  return (
    <Modal opened onClose={onClose} title={`Lock ${card.title}`} size="sm" centered>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          finish(() => tuning.act(card, { kind: 'lock', position: Number(position) }));
        }}
      >
        <Stack>
          <TextInput
            type="number"
            label="Position"
            description="1 is first. You see the effect before you save it."
            min={1}
            max={MAX_POSITION}
            value={position}
            onChange={(event) => setPosition(event.currentTarget.value)}
            onFocus={(event) => event.currentTarget.select()}
            withAsterisk={false}
            required
            data-autofocus
          />
          <Group justify="flex-end" gap="xs">
            {tuning.rulesNaming(card.id).length > 0 && (
              <Button variant="default" onClick={() => finish(() => tuning.release(card))}>
                Release from its rules
              </Button>
            )}
            <Button type="submit">Lock</Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
