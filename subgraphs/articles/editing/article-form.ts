import { type Attributes, own } from '../../../shared/feeds/record.js';
import { productIdsOf, proseOf, publishedAtOf, textsOf } from '../catalog/article.js';
import type { FormField } from './form.js';

const STANDARD_FIELDS: readonly FormField[] = [
  { name: 'title', label: 'Title', kind: 'TEXT' },
  { name: 'description', label: 'Description', kind: 'TEXTAREA' },
  { name: 'body', label: 'Body', kind: 'TEXTAREA' },
  { name: 'url', label: 'Link', kind: 'TEXT' },
  { name: 'author_name', label: 'Author', kind: 'TEXT' },
  { name: 'category', label: 'Categories', kind: 'LIST' },
  { name: 'publication_date', label: 'Publication date', kind: 'DATE' },
  { name: 'product_ids', label: 'Products', kind: 'LIST' },
];

/** An attribute as a form shows it, whichever way the feed wrote it. */
export function formValueOf(attributes: Attributes, name: string): unknown {
  const value = own(attributes, name);
  if (name === 'product_ids') return productIdsOf(attributes);
  if (name === 'publication_date') return publishedAtOf(attributes) ?? null;
  if (name === 'body') return proseOf(attributes, name) ?? null;
  if (name === 'author_name') return textsOf(attributes, name).join(', ') || null;
  return name === 'category' || typeof value === 'object' ? textsOf(attributes, name) : (value ?? null);
}

function kindOf(value: unknown): FormField['kind'] {
  if (typeof value === 'string') return value.length > 100 || value.includes('\n') ? 'TEXTAREA' : 'TEXT';
  if (typeof value === 'number') return 'NUMBER';
  return typeof value === 'boolean' ? 'BOOLEAN' : 'LIST';
}

/** The standard fields, and then one for each other attribute that the article has. */
export function articleForm(attributes: Attributes): FormField[] {
  const others = Object.entries(attributes)
    .filter(([name]) => name !== 'category_paths' && !STANDARD_FIELDS.some((field) => field.name === name))
    .map(([name, value]) => ({ name, label: name, kind: kindOf(value) }));
  return [...STANDARD_FIELDS, ...others].map((field) => ({
    ...field,
    value: formValueOf(attributes, field.name),
  }));
}
