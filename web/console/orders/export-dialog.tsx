import { SimpleGrid, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { request } from '../api/request';
import { download } from '../ui/download';
import { FormDialog } from '../ui/form-dialog';
import { ExportOrders, type ExportOrdersQuery } from './generated/orders';

/** The value of a date input, in the reader's time zone. */
const dayOf = (time: Date): string =>
  new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);

function midnight(day: string, daysLater = 0): string {
  const time = new Date(`${day}T00:00`);
  time.setDate(time.getDate() + daysLater);
  return time.toISOString();
}

async function downloadOrders(first: string, last: string): Promise<void> {
  const period = { from: midnight(first), before: midnight(last, 1) };
  const parts: string[] = [];
  for (let after: string | null | undefined; after !== null; ) {
    const { exportOrders }: ExportOrdersQuery = await request(ExportOrders, { ...period, after });
    parts.push(exportOrders.csv);
    after = exportOrders.next;
  }
  download(`orders-${first}-to-${last}.csv`, 'text/csv', parts);
}

export function ExportDialog({ onClose }: { onClose(): void }): ReactNode {
  const [last, setLast] = useState(() => dayOf(new Date()));
  const [first, setFirst] = useState(`${last.slice(0, 8)}01`);
  const run = useMutation({ mutationFn: () => downloadOrders(first, last), onSuccess: onClose });
  return (
    <FormDialog
      title="Export orders and refunds"
      submitLabel="Download CSV"
      state={run}
      onSubmit={run.mutateAsync}
      onClose={onClose}
      description="One row for each tax rate of each order and refund. Both days count, in your time zone."
    >
      <SimpleGrid cols={2}>
        <TextInput
          required
          type="date"
          label="From"
          max={last}
          value={first}
          onChange={(event) => setFirst(event.currentTarget.value)}
        />
        <TextInput
          required
          type="date"
          label="To"
          min={first}
          value={last}
          onChange={(event) => setLast(event.currentTarget.value)}
        />
      </SimpleGrid>
    </FormDialog>
  );
}
