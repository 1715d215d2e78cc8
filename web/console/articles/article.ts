import type { OpenArticleQuery } from './generated/articles';

export type Article = NonNullable<OpenArticleQuery['article']>;

/** A feed may put any character in an id, and only a query string carries them all intact. */
export const editorPath = ({ catalog, id }: Pick<Article, 'catalog' | 'id'>): string =>
  `/edit?${new URLSearchParams({ catalog, id })}`;
