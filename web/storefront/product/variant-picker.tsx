import { present } from '../graph/request';
import type { VariantFragment as Variant } from './generated/product';
import { labelOf } from './product-grid';

const choiceOf = (variant: Variant, name: string): string =>
  variant.varAttrs?.find((attribute) => attribute?.name === name)?.values?.join(', ') ?? '';

const isSoldOut = (variant: Variant): boolean => variant.availability?.inStock === false;

interface Props {
  readonly variants: readonly Variant[];
  readonly chosen: Variant;
  onChoose(variant: Variant): void;
}

/** One group of options for each attribute of the variants, such as color and size. */
export function VariantPicker({ variants, chosen, onChoose }: Props) {
  const names = [...new Set(variants.flatMap(({ varAttrs }) => present(varAttrs).map(({ name }) => name)))];

  /** Not every combination exists, so this takes the variant that keeps most of the other choices. */
  function closest(name: string, value: string): Variant | undefined {
    const likeness = (variant: Variant) =>
      names.filter((it) => choiceOf(variant, it) === choiceOf(chosen, it)).length;
    return variants
      .filter((variant) => choiceOf(variant, name) === value)
      .sort((a, b) => likeness(b) - likeness(a) || Number(isSoldOut(a)) - Number(isSoldOut(b)))[0];
  }

  return names.map((name) => (
    <fieldset key={name} className="row">
      <legend>{labelOf(name)}</legend>
      {[...new Set(variants.map((variant) => choiceOf(variant, name)))].map((value) => {
        const variant = closest(name, value) ?? chosen;
        return (
          <label key={value} className="option">
            <input
              type="radio"
              name={name}
              checked={choiceOf(chosen, name) === value}
              onChange={() => onChoose(variant)}
            />
            {isSoldOut(variant) ? (
              <>
                <s>{value || 'Standard'}</s> <small>Sold out</small>
              </>
            ) : (
              value || 'Standard'
            )}
          </label>
        );
      })}
    </fieldset>
  ));
}
