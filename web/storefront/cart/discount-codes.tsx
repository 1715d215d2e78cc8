import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { present, request, succeeded } from '../graph/request';
import { Field, onSubmit } from '../ui/form';
import { ErrorMessage } from '../ui/states';
import { AddCode, type DiscountFragment, RemoveCode } from './generated/cart';

type Discounts = readonly (DiscountFragment | null)[] | null;

/** For `Totals`: what each code takes off. */
export function discountRows(discounts: Discounts): Record<string, string> {
  return Object.fromEntries(
    present(discounts).flatMap(({ code, problem, value }) => {
      const amount = value?.moneyAmounts?.[0]?.displayValue;
      return amount && !problem ? [[`Code ${code}`, `−${amount}`]] : [];
    }),
  );
}

export function DiscountCodes({ cartId, discounts }: { cartId: string; discounts: Discounts }) {
  const [typed, setTyped] = useState('');
  const add = useMutation({
    mutationFn: async (code: string) => succeeded((await request(AddCode, { cartId, code })).updateCart),
    onSuccess: () => setTyped(''),
  });
  const remove = useMutation({
    mutationFn: async (code: string) =>
      succeeded((await request(RemoveCode, { cartId, code })).removeFromCart),
  });

  return (
    <form className="stack" onSubmit={onSubmit(() => add.isPending || add.mutate(typed))}>
      <div className="code-entry">
        <Field
          label="Discount code"
          autoComplete="off"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <button type="submit" className="button secondary">
          Apply
        </button>
      </div>
      <ErrorMessage error={add.error ?? remove.error} />
      {present(discounts).map(({ code, problem }) => (
        <p key={code} role="status" className="row spread">
          {problem ?? `The code ${code} is applied.`}
          <button
            type="button"
            className="text-button muted"
            aria-label={`Remove the code ${code}`}
            onClick={() => remove.mutate(code ?? '')}
          >
            Remove
          </button>
        </p>
      ))}
    </form>
  );
}
