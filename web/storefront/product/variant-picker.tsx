import { present } from '../graph/request';
import type { VariantFragment as Variant } from './generated/product';
import { labelOf } from './product-grid';

const choiceOf = (variant: Variant, name: string): string =>
  variant.varAttrs?.find((attribute) => attribute?.name === name)?.values?.join(', ') ?? '';

interface Props {
  readonly variants: readonly Variant[];
  readonly chosen: Variant;
  onChoose(variant: Variant): void;
}

/** One group of options for each attribute of the variants, such as color and size. */
export function VariantPicker({ variants, chosen, onChoose }: Props) {
  const names = [...new Set(variants.flatMap(({ varAttrs }) => present(varAttrs).map(({ name }) => name)))];

  /** Not every combination exists, so this takes the variant that keeps most of the other choices. */
  function choose(name: string, value: string): void {
    const likeness = (variant: Variant) =>
      names.filter((it) => choiceOf(variant, it) === choiceOf(chosen, it));
    const [closest] = variants
      .filter((variant) => choiceOf(variant, name) === value)
      .sort((a, b) => likeness(b).length - likeness(a).length);
    if (closest) onChoose(closest);
  }

  return names.map((name) => (
    <fieldset key={name} className="row">
      <legend>{labelOf(name)}</legend>
      {[...new Set(variants.map((variant) => choiceOf(variant, name)))].map((value) => (
        <label key={value} className="option">
          <input
            type="radio"
            name={name}
            checked={choiceOf(chosen, name) === value}
            onChange={() => choose(name, value)}
          />
          {value || 'Standard'}
        </label>
      ))}
    </fieldset>
  ));
}
