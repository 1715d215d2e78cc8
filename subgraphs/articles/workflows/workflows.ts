import { type Admin, hasRole, requireRole } from '../../../shared/auth/roles.js';
import { internalError, quote, StoregraphError } from '../../../shared/errors.js';
import type { Platform } from '../../../shared/platform.js';
import type { ArticleEditor } from '../editing/article-editor.js';
import { readForm } from '../editing/form.js';
import { revise } from '../editing/revise.js';
import { recordRun } from '../editing/runs.js';
import type { WorkingCopy } from '../editing/working-copy.js';
import type { Actions, WorkflowAction, WorkflowArticle, WorkflowContext } from './action.js';
import { COMMENT_FORM } from './built-in.js';
import { addComment, removeComments } from './comments.js';

export interface ActionRequest {
  readonly name: string;
  readonly input: unknown;
  readonly admin: Admin;
}

function snapshotOf(copy: WorkingCopy): WorkflowArticle {
  const { catalog, id, status, hasUnpublishedChanges, feedRecord } = copy;
  const attributes = structuredClone(copy.attributesIn());
  return { catalog, id, status, hasUnpublishedChanges, isFromFeed: feedRecord !== undefined, attributes };
}

export const commentText = (text: unknown): string => String(readForm(COMMENT_FORM, { text }).text);

/** What a handler can do. It all goes to the copy and to `comments`, and none of it to the database yet. */
function effectsOn(copy: WorkingCopy, comments: string[]) {
  const refuse = (message: string): never => {
    throw new StoregraphError('BAD_USER_INPUT', message);
  };
  return {
    refuse,
    comment: (text) => void comments.push(commentText(text)),
    edit: (attributes) => revise(copy, { attributes }),
    discardChanges: () => copy.discardDraft(),
    publish: () => copy.publish(),
    unpublish: () => copy.unpublish(),
    delete: () =>
      copy.feedRecord ? refuse('Remove the article from its feed, or unpublish it.') : copy.delete(),
  } satisfies Partial<WorkflowContext>;
}

/** Runs actions on articles, and records each run. */
export class Workflows {
  readonly #actions: Actions;
  readonly #editor: ArticleEditor;
  readonly #platform: Platform;

  constructor(actions: Actions, editor: ArticleEditor, platform: Platform) {
    this.#actions = actions;
    this.#editor = editor;
    this.#platform = platform;
  }

  /** Those that the admin may run on the article as it is now. */
  availableTo(admin: Admin, copy: WorkingCopy): [name: string, action: WorkflowAction][] {
    const article = snapshotOf(copy);
    return [...this.#actions].filter(
      ([, it]) => hasRole(admin, [it.role]) && (it.appliesTo?.(article) ?? true),
    );
  }

  /** Resolves to the action's message. */
  async run(copy: WorkingCopy, { name, input: given, admin }: ActionRequest): Promise<string | undefined> {
    const { database, resources } = this.#platform;
    const action = this.#allowed(name, admin, copy);
    const input = readForm(action.form ?? [], given);
    const comments: string[] = [];
    try {
      const context = { article: snapshotOf(copy), input: { ...input }, admin, resources };
      const returned = await action.run({ ...context, ...effectsOn(copy, comments) });
      const message = typeof returned === 'string' ? returned : undefined;
      await this.#editor.save(copy, admin, async (transaction) => {
        for (const text of comments) await addComment(transaction, copy, admin, text);
        if (copy.isDeleted) await removeComments(transaction, copy);
        await recordRun(transaction, copy, admin, { action: name, input, message, isDone: true });
      });
      return message;
    } catch (error) {
      const { message } = error instanceof StoregraphError ? error : internalError();
      await database.write((db) =>
        recordRun(db, copy, admin, { action: name, input, message, isDone: false }),
      );
      throw error;
    }
  }

  #allowed(name: string, admin: Admin, copy: WorkingCopy): WorkflowAction {
    const action = this.#actions.get(name);
    if (!action) {
      const known = [...this.#actions.keys()].join(', ');
      throw new StoregraphError('NOT_FOUND', `There is no action ${quote(name)}. Known: ${known}.`);
    }
    requireRole(admin, [action.role]);
    if (action.appliesTo?.(snapshotOf(copy)) ?? true) return action;
    throw new StoregraphError(
      'CONFLICT',
      `${quote(action.label)} does not apply to the article as it is now.`,
    );
  }
}
