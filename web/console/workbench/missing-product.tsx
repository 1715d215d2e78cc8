import { NavLink, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { useQuery } from '../api/hooks';
import { Picture } from '../ui/picture';
import { Failure } from '../ui/states';
import type { Saved } from './drafts/saved-rules';
import { FindProducts, type SearchPreviewInput } from './generated/workbench';
import { ProductExplanation } from './product-explanation';
import type { Tuning } from './tuning';

const SUGGESTIONS = 6;

interface MissingProductProps {
  readonly search: SearchPreviewInput;
  readonly saved: Saved;
  readonly tuning: Tuning;
}

export function MissingProduct({ search, saved, tuning }: MissingProductProps): ReactNode {
  const [typed, setTyped] = useState('');
  const [chosen, setChosen] = useState<string>();
  const [text] = useDebouncedValue(typed.trim(), 200);
  // Looked for without rules, since one of them may be what hides it.
  const lookUp = {
    text,
    channel: tuning.context.channel,
    campaign: null,
    hiddenRules: saved.rules.map(({ id }) => id),
    limit: SUGGESTIONS,
  };
  const found = useQuery(FindProducts, { search: lookUp }, { enabled: text !== '', keepPrevious: true });
  const cards = text ? (found.data?.previewSearch.products.map(({ card }) => card) ?? []) : [];

  return (
    <Stack>
      <TextInput
        label="Product name or id"
        value={typed}
        onChange={(event) => {
          setTyped(event.currentTarget.value);
          setChosen(undefined);
        }}
        onKeyDown={({ key }) => key === 'Enter' && setChosen(typed.trim() || undefined)}
        data-autofocus
      />
      <Failure error={found.error} />
      {chosen ? (
        <ProductExplanation key={chosen} productId={chosen} search={search} tuning={tuning} />
      ) : (
        <div>
          {cards.map(({ id, title, picture }) => (
            <NavLink
              key={id}
              component="button"
              label={title}
              description={id}
              leftSection={<Picture source={picture} size={40} />}
              onClick={() => setChosen(id)}
            />
          ))}
          {text && (
            <NavLink
              component="button"
              label={`Look up the id “${text}”`}
              description="A product that is unavailable, or not in this channel, is found by its id alone."
              onClick={() => setChosen(text)}
            />
          )}
          {!text && tuning.blockedIds.length > 0 && (
            <>
              <Text size="sm" fw={600}>
                Blocked in this search
              </Text>
              {tuning.blockedIds.slice(0, 50).map((id) => (
                <NavLink key={id} component="button" label={id} onClick={() => setChosen(id)} />
              ))}
            </>
          )}
        </div>
      )}
    </Stack>
  );
}
