import type { AdminCaller } from '../../../shared/auth/caller.js';
import { EntryEditor } from '../../../shared/config/editing/editor.js';
import type { ProposedEdit } from '../../../shared/config/editing/preview-edit.js';
import { entriesChanged } from '../../../shared/config/entries/entry-table.js';
import { StoregraphError } from '../../../shared/errors.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { parseInput } from '../../../shared/http/input.js';
import { targets } from '../../../shared/merchandising/targets.js';
import { checkText, pageOf } from '../../../shared/search/limits.js';
import type { Store } from '../../../shared/store.js';
import type { Catalog } from '../catalog/catalog.js';
import type { QueryCatalogChoicesArgs, QueryPreviewConfigEditArgs, Resolvers } from '../generated/admin.js';
import { channelViews, countTargets } from './channel-views.js';
import {
  attributeChoices,
  bestChoices,
  type Choice,
  categoryChoices,
  plainChoice,
  valueChoices,
} from './choices.js';
import { reviewEdit } from './review.js';

function proposedEdit({ id, value, revert }: QueryPreviewConfigEditArgs): ProposedEdit {
  if (value !== undefined && value !== null) return { kind: 'put', id: id ?? undefined, value };
  if (!id)
    throw new StoregraphError('BAD_USER_INPUT', 'Give a value to save, or the id of an entry to delete.');
  return { kind: revert ? 'revert' : 'delete', id };
}

export function configReviewAdmin(catalog: Catalog, { config, database }: Store): GraphModule {
  const editor = new EntryEditor(config, database);

  function choices({ kind, attribute, text = '', channel }: QueryCatalogChoicesArgs): Choice[] {
    if (kind === 'CATALOG') return [...catalog.viewsByCatalog.keys()].map(plainChoice);
    if (kind === 'VIEW') return [...catalog.viewsByCatalog.values()].flat().map(plainChoice);
    const views = channelViews(catalog, config, channel ? [channel] : undefined);
    if (kind === 'CATEGORY') return views.flatMap(categoryChoices);
    if (kind === 'ATTRIBUTE') return views.flatMap(attributeChoices);
    if (!attribute) throw new StoregraphError('BAD_USER_INPUT', 'Name the attribute whose values you want.');
    return views.flatMap((view) => valueChoices(view, attribute, text));
  }

  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      async previewConfigEdit(_, args) {
        await database.catchUp(entriesChanged);
        return reviewEdit(catalog, config, editor.section(args.section), proposedEdit(args));
      },
      countProducts(_, { products, channel }) {
        const picked = parseInput(targets, products, 'products');
        const [view] = channelViews(catalog, config, [channel]);
        return { matching: view ? countTargets(view, picked) : 0, total: view?.indexView.size ?? 0 };
      },
      catalogChoices(_, args) {
        checkText(args.text);
        return bestChoices(choices(args), args.text, pageOf(0, args.limit).limit);
      },
    },
  };
  return { typeDefs: readSdl('./config-review.admin.graphql', import.meta.url), resolvers };
}
