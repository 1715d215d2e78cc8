import type { ReactNode } from 'react';
import { EntryList } from '../entries/entry-list';
import { ExportSwitch } from '../entries/export-switch';
import { SingleEntry } from '../entries/single-entry';
import { Page } from '../ui/page';
import { SHIPPING_METHODS } from './shipping-methods';
import { TAX_SETTINGS } from './tax-settings';

export default function ShippingPage(): ReactNode {
  return (
    <Page
      title="Shipping and tax"
      description="What checkout adds. Placed orders keep what they were charged."
    >
      <EntryList kind={SHIPPING_METHODS} />
      <SingleEntry kind={TAX_SETTINGS} title="Tax" />
      <ExportSwitch />
    </Page>
  );
}
