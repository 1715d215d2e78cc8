import { Alert, Anchor, Group, SimpleGrid, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { useQuery } from '../api/hooks';
import { useHasRole } from '../api/identity';
import { productLink } from '../catalog/product/product-link';
import { formatAmount, orderPath } from '../orders/order';
import { ATTENTION } from '../orders/states';
import { Chart, COLORS } from '../ui/chart';
import { counted, formatCount, formatMoney, formatTime } from '../ui/format';
import { OffsetPager } from '../ui/offset-pager';
import { Panel } from '../ui/panel';
import { Loaded } from '../ui/states';
import { FailedSearches, LowStock, Trade, type TradeQuery } from './generated/overview';

const DAYS = 30;
const ROWS = 5;
const POLL_MS = 60_000;

interface Row {
  readonly key: string;
  readonly title: string;
  readonly href?: string;
  readonly note: string;
  readonly figure: string;
}

function Rows({ rows, whenEmpty }: { rows: readonly Row[]; whenEmpty: string }): ReactNode {
  if (rows.length === 0)
    return (
      <Text size="sm" c="dimmed">
        {whenEmpty}
      </Text>
    );
  return rows.map(({ key, title, href, note, figure }) => (
    <Group key={key} justify="space-between" wrap="nowrap" align="start">
      <div style={{ overflowWrap: 'anywhere' }}>
        {href ? (
          <Anchor component={Link} href={href} size="sm" fw={600}>
            {title}
          </Anchor>
        ) : (
          <Text size="sm" fw={600}>
            {title}
          </Text>
        )}
        <Text size="xs" c="dimmed">
          {note}
        </Text>
      </div>
      <Text size="sm" flex="none">
        {figure}
      </Text>
    </Group>
  ));
}

const seeAll = (total: number, href: string, noun: string): ReactNode =>
  total > 0 && (
    <Anchor component={Link} href={href} size="sm">
      {counted(total, noun)}
    </Anchor>
  );

function Sales({ currency, days, refunded }: TradeQuery['sales'][number]): ReactNode {
  const figure = (label: string, count: number) => {
    const latest = days.slice(-count);
    return (
      <div>
        <Text size="xs" c="dimmed">
          {label}
        </Text>
        <Text fz="xl" fw={650}>
          {formatMoney(
            latest.reduce((sum, { total }) => sum + total.amount, 0),
            currency,
          )}
        </Text>
        <Text size="xs" c="dimmed">
          {counted(
            latest.reduce((sum, { orders }) => sum + orders, 0),
            'order',
          )}
        </Text>
      </div>
    );
  };
  return (
    <Stack gap="xs">
      <SimpleGrid cols={{ base: 2, sm: 4 }}>
        {figure('Today', 1)}
        {figure('7 days', 7)}
        {figure(`${DAYS} days`, DAYS)}
        <div>
          <Text size="xs" c="dimmed">
            Refunded in {DAYS} days
          </Text>
          <Text fz="xl" fw={650}>
            {formatAmount(refunded)}
          </Text>
        </div>
      </SimpleGrid>
      <Chart
        ends={[`${DAYS - 1} days ago`, 'Today']}
        whenEmpty="No sales"
        format={(value) => formatMoney(value, currency)}
        series={[
          {
            name: `Sales a day in ${currency}`,
            color: COLORS.strong,
            values: days.map(({ total }) => total.amount),
          },
        ]}
      />
    </Stack>
  );
}

export function TradePanels(): ReactNode {
  // Days of 24 hours, counted back from the reader's last midnight.
  const from = new Date(new Date().setHours(0, 0, 0, 0) - (DAYS - 1) * 86_400_000).toISOString();
  const trade = useQuery(Trade, { from, days: DAYS }, { pollMs: POLL_MS });
  return (
    <Loaded query={trade}>
      {({ sales, toShip, unpaid, payments, deliveries }) => (
        <>
          {deliveries.total > 0 && (
            <Alert color="red">
              <Anchor component={Link} href="~/admin/deliveries" inherit underline="always" c="inherit">
                {counted(deliveries.total, 'webhook or mail has', 'webhooks or mails have')} failed
              </Anchor>
            </Alert>
          )}
          <Panel title="Sales">
            {sales.length === 0 && (
              <Text size="sm" c="dimmed">
                No orders in the last {DAYS} days.
              </Text>
            )}
            {sales.map((it) => (
              <Sales key={it.currency} {...it} />
            ))}
          </Panel>
          <SimpleGrid cols={{ base: 1, md: 2 }}>
            <Panel
              title="Orders to ship"
              aside={seeAll(toShip.total, '~/admin/orders?status=PLACED&payment=PAID', 'order')}
            >
              <Rows
                whenEmpty="No paid order is waiting."
                rows={toShip.orders.map(({ id, number, createdAt, total }) => ({
                  key: id,
                  title: `Order ${number}`,
                  href: orderPath(id),
                  note: formatTime(createdAt),
                  figure: formatAmount(total),
                }))}
              />
              {unpaid.total > 0 && (
                <Anchor component={Link} href="~/admin/orders?status=PLACED" size="sm">
                  {counted(unpaid.total, 'order is', 'orders are')} not paid yet
                </Anchor>
              )}
            </Panel>
            <Panel
              title="Payments that need attention"
              aside={seeAll(payments.total, '~/admin/payments?attention=1', 'payment')}
            >
              <Rows
                whenEmpty="No payment needs you."
                rows={payments.payments.map(({ id, orderId, attention, amount }) => ({
                  key: id,
                  title: `Payment of ${formatAmount(amount)}`,
                  href: orderId ? orderPath(orderId) : '~/admin/payments?attention=1',
                  note: attention.map((reason) => ATTENTION[reason]).join(' '),
                  figure: '',
                }))}
              />
            </Panel>
          </SimpleGrid>
        </>
      )}
    </Loaded>
  );
}

export function LowStockPanel(): ReactNode {
  const [offset, setOffset] = useState(0);
  const stock = useQuery(LowStock, { offset, limit: ROWS }, { keepPrevious: true });
  const hasCatalog = useHasRole('feed', 'merchandiser');
  const total = stock.data?.lowStock.total ?? 0;
  return (
    <Panel title="Low stock" aside={total > 0 && <Text size="sm">{counted(total, 'item')}</Text>}>
      <Loaded query={stock}>
        {({ lowStock }) => (
          <Rows
            whenEmpty="Nothing is down to five units."
            rows={lowStock.items.map(({ catalog, productId, variantId, view, name, sku, free }) => ({
              key: JSON.stringify([catalog, productId, variantId, view]),
              title: name,
              href: hasCatalog ? productLink(productId, { catalog }) : undefined,
              note: [`SKU ${sku}`, view && `view ${view}`].filter(Boolean).join(' · '),
              figure: free > 0 ? `${formatCount(free)} free` : 'Sold out',
            }))}
          />
        )}
      </Loaded>
      {stock.data && (
        <OffsetPager label="low stock" offset={offset} total={total} pageSize={ROWS} onChange={setOffset} />
      )}
    </Panel>
  );
}

export function FailedSearchesPanel(): ReactNode {
  const searches = useQuery(FailedSearches, {});
  return (
    <Panel
      title="Searches that found nothing"
      aside={
        <Anchor component={Link} href="~/admin/analytics" size="sm">
          All searches
        </Anchor>
      }
    >
      <Loaded query={searches}>
        {({ searchAnalytics }) => (
          <Rows
            whenEmpty="None in the last 30 days."
            rows={searchAnalytics.texts.map(({ text, channel, figures }) => ({
              key: JSON.stringify([text, channel]),
              title: text,
              href: `~/admin/search?${new URLSearchParams({ q: text, channel })}`,
              note: `Channel ${channel}`,
              figure: counted(figures.withoutResults, 'time'),
            }))}
          />
        )}
      </Loaded>
    </Panel>
  );
}
