import { z } from 'zod';
import type { AdminCaller } from '../../../shared/auth/caller.js';
import { channelSettings } from '../../../shared/channels/channels.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { own } from '../../../shared/feeds/record.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { parseInput } from '../../../shared/http/input.js';
import { pageOf } from '../../../shared/search/limits.js';
import { fold, slugOf } from '../../../shared/search/text/fold.js';
import { newestFirst, publishedAtOf, textsOf, viewsOf } from '../catalog/article.js';
import type { ArticleKey } from '../catalog/editorial-table.js';
import type { QueryArticlesArgs, Resolvers } from '../generated/admin.js';
import type { ArticleEditor } from './article-editor.js';
import { articleForm } from './article-form.js';
import { type Revision, revise } from './revise.js';
import { recordRun } from './runs.js';
import type { WorkingCopy } from './working-copy.js';

const articleId = z.string().regex(/^\w{1,200}$/, 'Use up to 200 of A-Z, a-z, 0-9 and "_"');
const titled = z.looseObject({ title: z.string().trim().min(1) });

export const keyOf = (args: { catalog?: string | null; id: string }, { scope }: AdminCaller): ArticleKey => ({
  catalog: args.catalog ?? scope.articleCatalog,
  id: args.id,
});

function matching(
  copies: readonly WorkingCopy[],
  { text, status, hasUnpublishedChanges }: QueryArticlesArgs,
) {
  const words = fold(text ?? '').split(/\s+/);
  return copies
    .filter((copy) => (status ?? copy.status) === copy.status)
    .filter((copy) => (hasUnpublishedChanges ?? copy.hasUnpublishedChanges) === copy.hasUnpublishedChanges)
    .flatMap((copy) => {
      const attributes = copy.attributesIn();
      const heading = fold([copy.id, copy.title, ...textsOf(attributes, 'author_name')].join(' '));
      if (!words.every((word) => heading.includes(word))) return [];
      return {
        copy,
        id: copy.id,
        publishedAt: publishedAtOf(attributes),
        updatedAt: copy.stored?.updatedAt ?? 0,
      };
    })
    .sort((a, b) => b.updatedAt - a.updatedAt || newestFirst(a, b))
    .map(({ copy }) => copy);
}

/** `Sofa care` becomes `sofa_care`, or `sofa_care_2` when that is taken. */
async function beginFromTitle(editor: ArticleEditor, catalog: string, title: string): Promise<WorkingCopy> {
  const stem = slugOf(title).replace(/\W+/g, '_').replace(/^_|_$/g, '').slice(0, 100) || 'article';
  for (let count = 1; ; count++) {
    const copy = await editor.begin({ catalog, id: count === 1 ? stem : `${stem}_${count}` });
    if (copy) return copy;
  }
}

export function editingAdmin(editor: ArticleEditor, config: Configuration): GraphModule {
  async function saveRevision(copy: WorkingCopy, action: string, revision: Revision, { admin }: AdminCaller) {
    revise(copy, revision);
    if (!copy.isChanged) return copy;
    const { attributes, reset, view, views } = revision;
    const run = { action, input: { attributes, reset, view, views }, isDone: true };
    await editor.save(copy, admin, (transaction) => recordRun(transaction, copy, admin, run));
    return editor.open(copy);
  }

  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      async articleCatalogs() {
        const named = Object.values(config.get(channelSettings)).map((channel) => channel.articleCatalog);
        return [...new Set([...named, ...(await editor.catalogNames())])].sort();
      },
      async articles(_, args, { scope }) {
        const { offset, limit } = pageOf(args.offset, args.limit);
        const found = matching(await editor.list(args.catalog ?? scope.articleCatalog), args);
        return { total: found.length, items: found.slice(offset, offset + limit) };
      },
      article: async (_, args, caller) => (await editor.find(keyOf(args, caller))) ?? null,
      newArticleForm: () => articleForm({}).map((field) => ({ ...field, required: field.name === 'title' })),
    },
    Mutation: {
      async createArticle(_, { id, ...args }, caller) {
        const { title } = parseInput(titled, args.attributes, 'The article');
        const catalog = args.catalog ?? caller.scope.articleCatalog;
        const copy = id
          ? await editor.begin({ catalog, id: parseInput(articleId, id, 'The id') })
          : await beginFromTitle(editor, catalog, title);
        if (!copy) throw new StoregraphError('CONFLICT', `There is already an article ${quote(id ?? '')}.`);
        return saveRevision(copy, 'create', args, caller);
      },
      editArticle: async (_, args, caller) =>
        saveRevision(await editor.open(keyOf(args, caller), args.version), 'edit', args, caller),
    },
    Article: {
      title: (copy) => copy.title ?? null,
      isFromFeed: ({ feedRecord }) => feedRecord !== undefined,
      publishedAt: (copy) => publishedAtOf(copy.attributesIn()) ?? null,
      updatedAt: ({ stored }) => (stored ? new Date(stored.updatedAt).toISOString() : null),
      updatedBy: ({ stored }) => stored?.updatedBy ?? null,
      views: ({ record }) => viewsOf(record),
      attributes: (copy, { view }) => copy.attributesIn(view ?? undefined),
      editedAttributes: ({ edits }, { view }) =>
        Object.keys((view ? own(edits.viewAttributes, view) : edits.attributes) ?? {}),
      form: (copy, { view }) => articleForm(copy.attributesIn(view ?? undefined)),
    },
    ArticleFormField: { required: ({ required }) => required ?? false },
  };
  return { typeDefs: readSdl('./editing.admin.graphql', import.meta.url), resolvers };
}
