import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Period, phaseOf } from './period';

const ACTIVE = <Badge color="teal">Active</Badge>;

/** Whether a period is to come, running or over. */
export function PhaseBadge({ period, running = ACTIVE }: { period: Period; running?: ReactNode }): ReactNode {
  const badges = { scheduled: <Badge>Scheduled</Badge>, running, ended: <Badge color="gray">Ended</Badge> };
  return badges[phaseOf(period, Date.now())];
}
