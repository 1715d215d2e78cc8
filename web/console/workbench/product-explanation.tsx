import { Alert, Anchor, Button, Group, List, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useQuery } from '../api/hooks';
import { productLink } from '../catalog/product/product-link';
import { Picture } from '../ui/picture';
import { Loaded } from '../ui/states';
import { Explanation, type ExplanationQuery, type SearchPreviewInput } from './generated/workbench';
import { Price } from './price';
import type { Tuning } from './tuning';

type ProductVerdict = ExplanationQuery['explainProduct'];

function Reasons({ matchedFields, effects, learnt }: ProductVerdict): ReactNode {
  return (
    <>
      {matchedFields.length > 0 && (
        <div>
          <Title order={3}>Where the words are</Title>
          <List size="sm" mt={4}>
            {matchedFields.map(({ field, words }) => (
              <List.Item key={field}>
                {field}: <b>{words.join(', ')}</b>
              </List.Item>
            ))}
          </List>
        </div>
      )}
      {learnt.length > 0 && (
        <div>
          <Title order={3}>What shoppers chose</Title>
          <List size="sm" mt={4}>
            {learnt.map((sentence) => (
              <List.Item key={sentence}>{sentence}</List.Item>
            ))}
          </List>
        </div>
      )}
      {effects.length > 0 && (
        <div>
          <Title order={3}>What the rules ask</Title>
          <List size="sm" mt={4}>
            {[...new Set(effects.map((it) => it.description))].map((description) => (
              <List.Item key={description}>{description}</List.Item>
            ))}
          </List>
        </div>
      )}
    </>
  );
}

interface ExplanationProps {
  readonly productId: string;
  readonly search: SearchPreviewInput;
  readonly tuning: Tuning;
}

/** Why a product ranks where it does, or is missing, with the change that would fix it. */
export function ProductExplanation({ productId, search, tuning }: ExplanationProps): ReactNode {
  const explanation = useQuery(Explanation, { search, productId }, { keepPrevious: true });
  return (
    <Loaded query={explanation}>
      {({ explainProduct: answer, explainProduct: { card, verdict, summary } }) => (
        <Stack>
          {card && (
            <Group wrap="nowrap">
              <Picture source={card.picture} size={72} />
              <Stack gap={0} miw={0}>
                <Text fw={600}>{card.title}</Text>
                <Price card={card} />
                <Anchor
                  component={Link}
                  href={productLink(card.id, { channel: tuning.context.channel })}
                  size="sm"
                >
                  Open in the catalog
                </Anchor>
              </Stack>
            </Group>
          )}
          <Alert role="status" color={verdict.startsWith('ON_') ? 'indigo' : 'orange'}>
            {summary}
          </Alert>
          <Reasons {...answer} />
          {card && verdict === 'TEXT_NOT_MATCHED' && (
            <Button onClick={() => tuning.act(card, { kind: 'addToRecall' })}>Add it to this search</Button>
          )}
          {card && tuning.rulesNaming(card.id).length > 0 && (
            <Button variant="default" onClick={() => tuning.release(card)}>
              {verdict === 'BLOCKED' ? 'Unblock it' : 'Release from its rules'}
            </Button>
          )}
        </Stack>
      )}
    </Loaded>
  );
}
