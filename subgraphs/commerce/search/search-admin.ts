import type { AdminCaller } from '../../../shared/auth/caller.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import type { Facets } from '../../../shared/search/facets.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Resolvers, SearchPreviewFacet, SearchPreviewInput } from '../generated/admin.js';
import { explainProduct } from './explain/verdict.js';
import { preview } from './preview.js';

function presentFacets(facets: Facets, { filters }: SearchPreviewInput): SearchPreviewFacet[] {
  const ofValues = facets.values().map(({ name: id, entries }) => ({
    id,
    choices: entries.map(({ value, count, isChosen, category }) => ({
      value,
      name: category?.name || value,
      count,
      selected: isChosen,
    })),
  }));
  const ofRanges = facets.ranges().map(({ name: id, entries }) => ({
    id,
    choices: entries.map(({ start, end, count }) => {
      const value = `[${start} TO ${end}]`;
      const selected = filters?.some((it) => it.id === id && it.values.includes(value)) ?? false;
      return { value, name: `${start} to ${end}`, count, selected };
    }),
  }));
  return [...ofValues, ...ofRanges];
}

export function searchAdmin(catalog: Catalog, config: Configuration): GraphModule {
  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      previewSearch(_root, { search }) {
        const explainer = preview(catalog, config, search);
        const { channel, view, previewAt = Date.now() } = explainer.catalogView.scope;
        const { page, results, facets, text, price, correction, isRelaxed } = explainer.answer;
        return {
          ...explainer.overview(),
          ...page,
          channel,
          view,
          at: new Date(previewAt).toISOString(),
          total: results.total,
          products: explainer.page(),
          facets: presentFacets(facets, search),
          text,
          price,
          correction: correction?.text,
          relaxed: isRelaxed,
        };
      },
      explainProduct: (_root, { search, productId }) =>
        explainProduct(preview(catalog, config, search), productId),
    },
  };
  return { typeDefs: readSdl('./search.admin.graphql', import.meta.url), resolvers };
}
