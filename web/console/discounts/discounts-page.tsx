import { Badge, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useQuery } from '../api/hooks';
import { describeAmount, useCurrencies } from '../entries/amount-input';
import type { EntryKind } from '../entries/entry-kind';
import { EntryList } from '../entries/entry-list';
import { ExportSwitch } from '../entries/export-switch';
import { describePeriod } from '../entries/period';
import { PhaseBadge } from '../entries/phase-badge';
import { counted } from '../ui/format';
import { Page } from '../ui/page';
import { type Discount, DiscountFields, writtenDiscount } from './discount-fields';
import { DiscountUses } from './generated/discounts';

function DiscountStatus({ value, id }: { value: Discount; id: string }): ReactNode {
  const uses = useQuery(DiscountUses, {}).data?.discountUses.find(({ code }) => code === id)?.uses;
  const isUsedUp = uses !== undefined && uses >= Number(value.maxUses);
  return (
    <>
      {isUsedUp ? <Badge color="gray">Used up</Badge> : <PhaseBadge period={value} />}
      {uses !== undefined && (
        <Text size="xs" c="dimmed">
          {counted(uses, 'use')}
        </Text>
      )}
    </>
  );
}

function DiscountSummary({ value }: { value: Discount }): ReactNode {
  const currencies = useCurrencies();
  const parts = [
    `${value.amount === undefined ? `${value.percent}%` : describeAmount(value.amount, currencies)} off`,
    value.minimumSpend && `From ${describeAmount(value.minimumSpend, currencies)}`,
    value.maxUses && `${value.maxUses} in all`,
    value.maxUsesPerCustomer && `${value.maxUsesPerCustomer} per customer`,
    value.channels && `Channel ${value.channels.join(', ')}`,
    value.combinable === true && 'Combinable',
    (value.start || value.end) && describePeriod(value),
  ];
  return <Text size="sm">{parts.filter(Boolean).join(' · ')}</Text>;
}

const DISCOUNTS: EntryKind<Discount> = {
  section: 'discounts',
  noun: 'code',
  isMap: true,
  schema: writtenDiscount,
  blank: {},
  invitation: 'A code takes a percentage or an amount off the goods. Shoppers may type it in any case.',
  copyOf: (discount) => discount,
  Status: DiscountStatus,
  Summary: DiscountSummary,
  Fields: DiscountFields,
};

export default function DiscountsPage(): ReactNode {
  return (
    <Page
      title="Discount codes"
      description="What shoppers can enter in their cart. Placed orders keep what they got."
    >
      <EntryList kind={DISCOUNTS} />
      <ExportSwitch />
    </Page>
  );
}
