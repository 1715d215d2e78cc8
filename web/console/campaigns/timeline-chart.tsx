import { Group, Text, Tooltip, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import { describePeriod, periodBetween } from '../entries/period';
import { Empty } from '../ui/states';
import { lanesOf, monthStart, type TimelineSegment } from './lanes';
import classes from './timeline.module.css';

export const MONTHS_SHOWN = 3;

const MONTH = new Intl.DateTimeFormat('en', { month: 'short', year: 'numeric', timeZone: 'UTC' });

function Legend(): ReactNode {
  const keys = {
    Served: `${classes.key} ${classes.served}`,
    'Running, but a shorter one is served': `${classes.key} ${classes.outranked}`,
    Now: classes.todayKey,
  };
  return (
    <Group mt="sm" style={{ rowGap: 4 }} aria-hidden>
      {Object.entries(keys).map(([label, className]) => (
        <Group key={label} gap={6}>
          <span className={className} />
          <Text size="xs" c="dimmed">
            {label}
          </Text>
        </Group>
      ))}
    </Group>
  );
}

export function TimelineChart({
  segments,
  now,
}: {
  segments: readonly TimelineSegment[];
  now: number;
}): ReactNode {
  const lanes = lanesOf(segments);
  const from = Date.parse(segments[0]?.start ?? '');
  const to = monthStart(from, MONTHS_SHOWN);
  const months = Array.from({ length: MONTHS_SHOWN }, (_, index) => monthStart(from, index));
  const share = (span: number) => `${(100 * span) / (to - from)}%`;
  if (lanes.size === 0) {
    return <Empty title={`No campaign runs here in ${MONTH.formatRange(from, to - 1)}`} />;
  }

  return (
    <div className={classes.chart}>
      <div className={classes.lane} aria-hidden>
        <span />
        <div className={classes.track} style={{ height: 22 }}>
          {months.map((month) => (
            <span key={month} className={classes.month} style={{ left: share(month - from) }}>
              {MONTH.format(month)}
            </span>
          ))}
        </div>
      </div>
      {[...lanes].map(([id, bars]) => (
        <div key={id} className={classes.lane}>
          <Text size="sm" truncate title={id}>
            {id}
          </Text>
          <ul className={classes.track} aria-label={id}>
            {months.map((month) => (
              <li key={month} aria-hidden className={classes.month} style={{ left: share(month - from) }} />
            ))}
            {from <= now && now < to && (
              <li aria-hidden className={classes.today} style={{ left: share(now - from) }} />
            )}
            {bars.map(({ start, end, isServed }) => {
              const label = `${isServed ? 'Served' : 'Not served'}: ${describePeriod(periodBetween(start, end))}`;
              return (
                <Tooltip key={start} label={label} events={{ hover: true, focus: false, touch: true }}>
                  <li
                    className={`${classes.bar} ${isServed ? classes.served : classes.outranked}`}
                    style={{
                      left: share(Date.parse(start) - from),
                      width: share(Date.parse(end) - Date.parse(start)),
                    }}
                  >
                    <VisuallyHidden>{label}</VisuallyHidden>
                  </li>
                </Tooltip>
              );
            })}
          </ul>
        </div>
      ))}
      <Legend />
    </div>
  );
}
