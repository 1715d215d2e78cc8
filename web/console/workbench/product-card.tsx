import { ActionIcon, Badge, Card, Group, Stack, Text, UnstyledButton } from '@mantine/core';
import {
  ArrowDownToLine,
  ArrowUpToLine,
  Ban,
  CircleHelp,
  GripVertical,
  Lock,
  type LucideIcon,
} from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { Picture } from '../ui/picture';
import type { RankedFragment } from './generated/workbench';
import { Price } from './price';
import type { Tuning } from './tuning';
import classes from './workbench.module.css';

const STATES: Readonly<Record<string, string>> = {
  lock: 'Locked',
  sequence: 'Locked',
  slots: 'In a slot',
  boostToTop: 'Boosted',
  softBoost: 'Raised',
  numericBoost: 'Weighted',
  bury: 'Buried',
  softBury: 'Lowered',
  addToRecall: 'Added',
};

const STEPS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
  Home: -Infinity,
};

interface ProductCardProps {
  readonly product: RankedFragment;
  readonly tuning: Tuning;
  onOpen(kind: 'lock' | 'why'): void;
  /** Returns the position that it takes. */
  onMove(position: number): number;
  onUse(button: HTMLElement): void;
  onDrag(isDragging: boolean): void;
  /** Set while another card is dragged. */
  readonly onDrop: (() => void) | undefined;
}

export function ProductCard({
  product,
  tuning,
  onOpen,
  onMove,
  onUse,
  onDrag,
  onDrop,
}: ProductCardProps): ReactNode {
  const { card, position, effects } = product;
  const applied = effects.filter((it) => it.applied);
  const states = new Set(applied.flatMap(({ operation }) => STATES[operation] ?? []));

  const element = useRef<HTMLLIElement>(null);
  const earlierPosition = useRef(position);
  const [isDropTarget, setDropTarget] = useState(false);
  // Quick presses count on from the last, which the preview may not show yet.
  const wantedPosition = useRef<number>(undefined);
  // The page follows a card that has just been moved up, so that the effect is seen.
  useEffect(() => {
    const isFollowed =
      position < earlierPosition.current && element.current?.contains(document.activeElement);
    if (isFollowed) element.current?.scrollIntoView({ block: 'center' });
    earlierPosition.current = position;
  }, [position]);

  function moveByKey(event: KeyboardEvent<HTMLElement>): void {
    const step = STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    onUse(event.currentTarget);
    wantedPosition.current = onMove((wantedPosition.current ?? position) + step);
  }

  const button = (label: string, Icon: LucideIcon, onClick: () => void): ReactNode => (
    <UnstyledButton
      className={classes.action}
      aria-label={`${label} ${card.title}`}
      data-action={label}
      onClick={({ currentTarget }) => {
        onUse(currentTarget);
        onClick();
      }}
    >
      <Icon size={15} />
      {label}
    </UnstyledButton>
  );

  return (
    <Card
      component="li"
      ref={element}
      className={classes.card}
      padding={0}
      mod={{
        draft: applied.some(({ rule }) => rule.draft),
        'drop-target': isDropTarget && onDrop !== undefined,
      }}
      draggable
      onDragStart={({ dataTransfer }) => {
        dataTransfer.effectAllowed = 'move';
        onDrag(true);
      }}
      onDragEnd={() => onDrag(false)}
      onDragOver={(event) => {
        if (onDrop) event.preventDefault();
        setDropTarget(true);
      }}
      onDragLeave={() => setDropTarget(false)}
      onDrop={(event) => {
        event.preventDefault();
        setDropTarget(false);
        onDrop?.();
      }}
    >
      <Picture source={card.picture} />
      <Group pos="absolute" top={8} left={8} right={40} gap={4}>
        <Badge variant="default">{position}</Badge>
        {[...states].map((state) => (
          <Badge key={state} variant="filled">
            {state}
          </Badge>
        ))}
      </Group>
      <ActionIcon
        variant="default"
        className={classes.handle}
        title="Drag the card, or press the arrow keys"
        aria-label={`Move ${card.title}`}
        aria-keyshortcuts="ArrowLeft ArrowRight Home"
        data-action="Move"
        onKeyDown={moveByKey}
        onBlur={() => {
          wantedPosition.current = undefined;
        }}
        onClick={() => onOpen('lock')}
      >
        <GripVertical size={16} />
      </ActionIcon>
      <Stack gap={2} p="xs">
        <Text component="h2" size="sm" fw={600} lineClamp={2}>
          {card.title}
        </Text>
        <Price card={card} />
      </Stack>
      <div className={classes.actions}>
        {button('Lock', Lock, () => onOpen('lock'))}
        {button('Boost', ArrowUpToLine, () => tuning.act(card, { kind: 'boostToTop' }))}
        {button('Bury', ArrowDownToLine, () => tuning.act(card, { kind: 'bury' }))}
        {button('Block', Ban, () => tuning.act(card, { kind: 'block' }))}
        {button('Why', CircleHelp, () => onOpen('why'))}
      </div>
    </Card>
  );
}
