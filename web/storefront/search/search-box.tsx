import { type KeyboardEvent, useState } from 'react';
import { Link, useLocation } from 'wouter';
import { useGraph } from '../graph/hooks';
import { present } from '../graph/request';
import { Picture, productUrl } from '../product/product-grid';
import { onSubmit } from '../ui/form';
import { FindSuggestions } from './generated/search';
import { searchUrl } from './search-url';

/** A few ways to finish the text, then a few products. */
function useSuggestions(text: string, enabled: boolean) {
  const { data } = useGraph(FindSuggestions, { text }, { enabled, keepPrevious: true });
  const found = enabled ? data?.findSuggestions : undefined;
  const terms = present(found?.terms).map((term) => ({
    name: term,
    url: searchUrl({ text: term }),
    item: null,
  }));
  const items = present(found?.items).map((item) => ({
    name: item.displayName,
    url: productUrl(item.itemId.id),
    item,
  }));
  return [...terms.slice(0, 5), ...items.slice(0, 4)];
}

export function SearchBox({ initial }: { initial: string }) {
  const [, navigate] = useLocation();
  const [text, setText] = useState(initial);
  const [open, setOpen] = useState(false);
  const [active, setActive] = useState(-1);
  const suggestions = useSuggestions(text, open && text.trim() !== '');

  function show(shown: boolean): void {
    setOpen(shown);
    setActive(-1);
  }

  function submit(): void {
    navigate(suggestions[active]?.url ?? searchUrl({ text: text.trim() }));
    show(false);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape' && open) show(false);
    else if (event.key === 'ArrowDown' && !open) show(true);
    else if (event.key === 'ArrowDown') setActive(Math.min(active + 1, suggestions.length - 1));
    else if (event.key === 'ArrowUp') setActive(Math.max(active - 1, -1));
    else return;
    event.preventDefault();
  }

  return (
    <search>
      <form onSubmit={onSubmit(submit)}>
        <input
          type="search"
          role="combobox"
          aria-label="Search the shop"
          aria-autocomplete="list"
          aria-controls="suggestions"
          aria-expanded={suggestions.length > 0}
          aria-activedescendant={suggestions[active] && `suggestion-${active}`}
          autoComplete="off"
          placeholder="Search the shop"
          value={text}
          onChange={({ target }) => {
            setText(target.value);
            show(true);
          }}
          onKeyDown={onKeyDown}
          onBlur={() => show(false)}
        />
        <div
          id="suggestions"
          role="listbox"
          aria-label="Suggestions"
          className="suggestions"
          hidden={suggestions.length === 0}
          // Keeps the focus in the box, whose blur would close the list before the click lands.
          onMouseDown={(event) => event.preventDefault()}
        >
          {suggestions.map(({ name, url, item }, index) => (
            <Link
              key={url}
              id={`suggestion-${index}`}
              role="option"
              aria-selected={index === active}
              tabIndex={-1}
              to={url}
              onClick={() => show(false)}
            >
              {item && <Picture image={item.imageSet?.thumbnail} />}
              {name}
            </Link>
          ))}
        </div>
      </form>
    </search>
  );
}
