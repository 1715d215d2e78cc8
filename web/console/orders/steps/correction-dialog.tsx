import { Checkbox, Fieldset, SimpleGrid } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { FormDialog } from '../../ui/form-dialog';
import { type AddressFragment, CorrectOrder } from '../generated/orders';
import { addressLines } from '../order';
import { type StepProps, useOrderStep } from './use-order-step';
import { useTextFields } from './use-text-fields';

function useAddress(legend: string, address: AddressFragment | null, isCountryFixed: boolean) {
  const { typed, input } = useTextFields<keyof AddressFragment>(address);
  const inputs = (
    <Fieldset legend={legend}>
      <SimpleGrid cols={2} spacing="xs">
        {input('firstName', 'First name')}
        {input('lastName', 'Last name')}
        {input('company', 'Company')}
        {input('phone', 'Phone')}
        {input('streetAddress', 'Street')}
        {input('additionalStreetInfo', 'Second line')}
        {input('postalCode', 'Postal code')}
        {input('city', 'City')}
        {input('state', 'State')}
        {input('country', 'Country', { disabled: isCountryFixed })}
      </SimpleGrid>
    </Fieldset>
  );
  return { change: Object.keys(typed).length > 0 ? typed : undefined, inputs };
}

export function CorrectionDialog(props: StepProps): ReactNode {
  const { order } = props;
  const { dialog, take } = useOrderStep(props, CorrectOrder);
  const { typed, input } = useTextFields<'email'>(order);
  const shipTo = useAddress('Ship to', order.shippingAddress, true);
  const billTo = useAddress('Bill to', order.billingAddress, false);
  const isOpen = order.status === 'PLACED';
  const [to, from] = [order.shippingAddress, order.billingAddress].map((it) => it && addressLines(it).join());
  const isOneAddress = isOpen && to === from;
  const [isApart, setApart] = useState(false);
  const follows = isOneAddress && !isApart;
  const billingAddress = (follows ? shipTo : billTo).change;
  const correction = { ...typed, shippingAddress: shipTo.change, billingAddress };
  return (
    <FormDialog
      {...dialog}
      title="Correct the addresses"
      submitLabel="Save"
      description="The amounts stay as they are, so the parcel must stay in its country."
      onSubmit={() => take((target) => ({ ...target, correction }), 'The order is corrected.')}
    >
      {input('email', 'Email', {
        description: 'A new address is sent the confirmation again.',
        'data-autofocus': true,
      })}
      {isOpen && shipTo.inputs}
      {isOneAddress && (
        <Checkbox
          label="Bill to the same address"
          checked={follows}
          onChange={(event) => setApart(!event.currentTarget.checked)}
        />
      )}
      {!follows && billTo.inputs}
    </FormDialog>
  );
}
