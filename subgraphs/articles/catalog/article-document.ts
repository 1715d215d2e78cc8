import type { Configuration } from '../../../shared/config/configuration.js';
import type { Attributes } from '../../../shared/feeds/record.js';
import {
  type AttributeRules,
  type Conventions,
  LINK,
  NOT_SEARCHED,
} from '../../../shared/search/attribute-rules.js';
import {
  CATEGORY_FIELD,
  type FieldRole,
  ID_FIELD,
  type IndexSchema,
  type SearchDocument,
} from '../../../shared/search/document.js';
import { attributesIn, categoryPathsOf, isShownIn, productIdsOf, publishedAtOf } from './article.js';

/** The index's catch-all for the views that no article names. A feed cannot give this name. */
export const OTHER_VIEWS = '';

export const ARTICLE_CONVENTIONS: Conventions = {
  roles: new Map<string, FieldRole>([
    ['title', { kind: 'text', weight: 5, usualLength: 8 }],
    [CATEGORY_FIELD, { kind: 'text', weight: 3, usualLength: 4 }],
    ['keywords', { kind: 'text', weight: 3, usualLength: 8 }],
    ['author_name', { kind: 'text', weight: 2, usualLength: 2 }],
    ['description', { kind: 'prose', weight: 2, usualLength: 30 }],
    ['body', { kind: 'prose', weight: 1, usualLength: 400 }],
    ['url', LINK],
    ...[ID_FIELD, 'publication_date', 'product_ids'].map((name) => [name, NOT_SEARCHED] as const),
  ]),
  aliases: new Map([
    ['id', ID_FIELD],
    ['item_id', ID_FIELD],
    ['author', 'author_name'],
    ['publishedAt', 'publication_date'],
  ]),
  sortAliases: new Map(),
  facets: [CATEGORY_FIELD, 'author'],
  ranges: ['publishedAt'],
};

function articleDocument(attributes: Attributes): SearchDocument {
  const { category_paths, publication_date, ...rest } = attributes;
  const publishedAt = publishedAtOf(attributes);
  return {
    attributes: {
      ...rest,
      product_ids: productIdsOf(attributes),
      ...(publishedAt && { publication_date: publishedAt }),
    },
    categoryPaths: categoryPathsOf(attributes),
    variants: [],
  };
}

export function articleSchema(rules: AttributeRules, config: Configuration): IndexSchema {
  return {
    roleOf: (field) => rules.roleOf(field),
    describe: (_id, record, view) =>
      isShownIn(record, view, config) ? articleDocument(attributesIn(record, view)) : undefined,
  };
}
