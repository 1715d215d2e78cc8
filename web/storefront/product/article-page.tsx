import { useGraph } from '../graph/hooks';
import { present } from '../graph/request';
import { useIdInPath } from '../ui/location';
import { OutsideLink } from '../ui/outside-link';
import { Empty, Heading, Waiting } from '../ui/states';
import { GetArticle } from './generated/product';
import { plainText } from './plain-text';
import { ProductGrid } from './product-grid';

export function ArticlePage() {
  const id = useIdInPath();
  const query = useGraph(GetArticle, { id });
  if (!query.data) return <Waiting query={query} />;
  const article = query.data.findArticleById;
  if (!article) return <Empty title="This article is not published" />;

  const { lang } = document.documentElement;
  // A date without a time is midnight UTC, which further west is still the day before.
  const date =
    article.publishedAt &&
    new Date(article.publishedAt).toLocaleDateString(lang, { dateStyle: 'long', timeZone: 'UTC' });
  const items = present(article.items);
  return (
    <>
      <article className="stack article">
        <Heading>{article.title ?? 'From the journal'}</Heading>
        <p className="muted">{[article.author, date].filter(Boolean).join(' · ')}</p>
        <p>
          <strong>{article.description}</strong>
        </p>
        <p className="prose">{plainText(article.body)}</p>
        <OutsideLink url={article.url}>Open the original</OutsideLink>
      </article>
      {items.length > 0 && (
        <section className="stack">
          <h2>In this article</h2>
          <ProductGrid items={items} />
        </section>
      )}
    </>
  );
}
