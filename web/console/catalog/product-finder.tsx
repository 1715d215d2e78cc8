import { NativeSelect, NavLink, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useLocation } from 'wouter';
import { useQuery } from '../api/hooks';
import { useHasRole } from '../api/identity';
import { Panel } from '../ui/panel';
import { Picture } from '../ui/picture';
import { Loaded } from '../ui/states';
import { MatchingProducts } from './generated/catalog';
import { productLink } from './product/product-link';

const SHOWN = 5;

function Matches({ text }: { text: string }): ReactNode {
  const found = useQuery(MatchingProducts, { search: { text, limit: SHOWN } }, { keepPrevious: true });
  return (
    <Loaded query={found}>
      {({ previewSearch: { products } }) =>
        products.length === 0 ? (
          <Text size="sm" c="dimmed">
            No product on sale matches.
          </Text>
        ) : (
          <div>
            {products.map(({ card: { id, title, picture } }) => (
              <NavLink
                key={id}
                component={Link}
                href={productLink(id, { channel: 'default' })}
                label={title}
                description={id}
                leftSection={<Picture source={picture} size={40} />}
                px={4}
                py={4}
              />
            ))}
          </div>
        )
      }
    </Loaded>
  );
}

/** Searching takes a merchandiser's key. A feed's key can still open any product by its id. */
export function ProductFinder({ catalogs }: { catalogs: readonly string[] }): ReactNode {
  const [typed, setTyped] = useState('');
  const [chosen, setChosen] = useState<string>();
  const [text] = useDebouncedValue(typed.trim(), 200);
  const [, navigate] = useLocation();
  const catalog = chosen ?? (catalogs.includes('default') ? undefined : catalogs[0]) ?? 'default';
  const maySearch = useHasRole('merchandiser') && catalog === 'default';

  return (
    <Panel title="Products">
      {catalogs.length > 1 && (
        <NativeSelect
          label="Catalog"
          data={catalogs}
          value={catalog}
          onChange={(event) => setChosen(event.currentTarget.value)}
        />
      )}
      <TextInput
        label={maySearch ? 'Name or id' : 'Id'}
        description="Enter opens the product with this id, on sale or not."
        leftSection={<Search size={16} />}
        value={typed}
        onChange={(event) => setTyped(event.currentTarget.value)}
        onKeyDown={({ key }) =>
          key === 'Enter' && typed.trim() && navigate(productLink(typed.trim(), { catalog }))
        }
      />
      {maySearch && <Matches text={text} />}
    </Panel>
  );
}
