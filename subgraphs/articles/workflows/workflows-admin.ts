import type { AdminCaller } from '../../../shared/auth/caller.js';
import { type Admin, hasRole } from '../../../shared/auth/roles.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import type { Platform } from '../../../shared/platform.js';
import { pageOf } from '../../../shared/search/limits.js';
import type { ArticleEditor } from '../editing/article-editor.js';
import { keyOf } from '../editing/editing-admin.js';
import { listRuns, type RunRow, recordRun } from '../editing/runs.js';
import type { ArticleComment, ArticleRun, ArticleRunsArgs, Resolvers } from '../generated/admin.js';
import type { Actions } from './action.js';
import { type CommentRow, findComment, listComments, rewordComment } from './comments.js';
import { commentText, Workflows } from './workflows.js';

const mayEdit = (admin: Admin, { author }: CommentRow): boolean =>
  author === admin.name || hasRole(admin, ['editor']);

const presentComment = (row: CommentRow, admin: Admin): ArticleComment => ({
  ...row,
  createdAt: new Date(row.created_at).toISOString(),
  editedAt: row.edited_at === null ? null : new Date(row.edited_at).toISOString(),
  isEditable: mayEdit(admin, row),
});

const presentRun = (row: RunRow): ArticleRun => ({
  ...row,
  id: String(row.position),
  articleId: row.article_id,
  input: JSON.parse(row.input),
  succeeded: row.done === 1,
  createdAt: new Date(row.created_at).toISOString(),
});

export function workflowsAdmin(editor: ArticleEditor, actions: Actions, platform: Platform): GraphModule {
  const { database } = platform;
  const workflows = new Workflows(actions, editor, platform);

  async function runsOf(subject: Parameters<typeof listRuns>[1], { offset, limit }: ArticleRunsArgs) {
    const { total, rows } = await listRuns(database.read, subject, pageOf(offset, limit));
    return { total, items: rows.map(presentRun) };
  }

  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      articleRuns: (_, args, { scope }) =>
        runsOf({ catalog: args.catalog ?? scope.articleCatalog, id: args.articleId }, args),
    },
    Mutation: {
      async runArticleAction(_, args, caller) {
        const copy = await editor.open(keyOf(args, caller), args.version);
        const message = await workflows.run(copy, {
          name: args.action,
          input: args.input,
          admin: caller.admin,
        });
        return { message, article: await editor.find(copy) };
      },
      editArticleComment: (_, { id, text: given }, { admin }) =>
        database.write(async (transaction) => {
          const comment = await findComment(transaction, id);
          if (!comment) throw new StoregraphError('NOT_FOUND', `There is no comment ${quote(id)}.`);
          if (!mayEdit(admin, comment)) {
            throw new StoregraphError('FORBIDDEN', "Only an editor may edit someone else's comment.");
          }
          const text = commentText(given);
          const article = { catalog: comment.catalog, id: comment.article_id };
          await recordRun(transaction, article, admin, {
            action: 'editComment',
            input: { id, text },
            isDone: true,
          });
          return presentComment(await rewordComment(transaction, comment, text), admin);
        }),
    },
    Article: {
      actions: (copy, _, { admin }) =>
        workflows
          .availableTo(admin, copy)
          .map(([name, { label, description, form = [] }]) => ({ name, label, description, form })),
      comments: async (copy, _, { admin }) =>
        (await listComments(database.read, copy)).map((row) => presentComment(row, admin)),
      runs: (copy, page) => runsOf(copy, page),
    },
  };
  return { typeDefs: readSdl('./workflows.admin.graphql', import.meta.url), resolvers };
}
