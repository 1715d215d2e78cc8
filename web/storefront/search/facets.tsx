import { useState } from 'react';
import type { Facet, FacetOption } from './facet-options';

const OPEN_FACETS = 4;

interface SelectionProps {
  readonly chosen: readonly string[];
  onChange(chosen: readonly string[]): void;
}

/** Categories are a tree. Other facets have no parents, and so come out as a flat list. */
function Options(props: SelectionProps & { options: readonly FacetOption[]; parent?: FacetOption }) {
  const { options, parent, chosen, onChange } = props;
  const parentOf = (option: FacetOption) => options.find(({ id }) => id === option.parentId);
  const lineOf = (option?: FacetOption): string[] =>
    option ? [option.choice, ...lineOf(parentOf(option))] : [];
  const level = options.filter((option) => parentOf(option) === parent);
  const unfolded = options.filter(({ choice }) => chosen.includes(choice)).flatMap(lineOf);

  /** A facet's choices are alternatives, so a category narrows nothing until those above it are dropped. */
  function toggle(option: FacetOption): void {
    const others = chosen.filter((choice) => !lineOf(option).includes(choice));
    onChange(chosen.includes(option.choice) ? others : [...others, option.choice]);
  }

  if (level.length === 0) return null;
  return (
    <ul>
      {level.map((option) => (
        <li key={option.id}>
          <label>
            <input type="checkbox" checked={chosen.includes(option.choice)} onChange={() => toggle(option)} />
            {option.name} <span className="muted">{option.count}</span>
          </label>
          {(!parent || level.length === 1 || unfolded.includes(option.choice)) && (
            <Options {...props} parent={option} />
          )}
        </li>
      ))}
    </ul>
  );
}

export function Facets({ facets, ...choosing }: SelectionProps & { facets: readonly Facet[] }) {
  const [shownOnPhone, setShownOnPhone] = useState(false);
  return (
    <section className="facets" aria-label="Filters">
      <button
        type="button"
        className="button secondary"
        aria-expanded={shownOnPhone}
        onClick={() => setShownOnPhone(!shownOnPhone)}
      >
        Filters
      </button>
      {facets.map(({ label, options }, index) => (
        <details key={label} open={index < OPEN_FACETS}>
          <summary>{label}</summary>
          <Options options={options} {...choosing} />
        </details>
      ))}
    </section>
  );
}
