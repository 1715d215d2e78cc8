import type { Admin, Role } from '../../../shared/auth/roles.js';
import type { Attributes } from '../../../shared/feeds/record.js';
import type { ResourceBroker } from '../../../shared/resources/broker.js';
import type { FormField } from '../editing/form.js';

/** An article as it was when the action began, with its unpublished changes. */
export interface WorkflowArticle {
  readonly catalog: string;
  readonly id: string;
  readonly status: 'PUBLISHED' | 'DRAFT';
  readonly hasUnpublishedChanges: boolean;
  readonly isFromFeed: boolean;
  readonly attributes: Attributes;
}

/** The changes that an action asks for are stored together once it returns, and not at all if it throws. */
export interface WorkflowContext {
  readonly article: WorkflowArticle;
  /** Checked against the form. A field that was left empty is undefined. */
  readonly input: Readonly<Record<string, unknown>>;
  readonly admin: Admin;
  readonly resources: ResourceBroker;
  comment(text: string): void;
  /** Adds to the unpublished changes. `null` removes an attribute. */
  edit(attributes: Readonly<Record<string, unknown>>): void;
  discardChanges(): void;
  publish(): void;
  unpublish(): void;
  /** Removes the article and its comments. Only the feed can remove one that it holds. */
  delete(): void;
  /** Ends the run with a message for the caller. */
  refuse(message: string): never;
}

/** Something that an editor can do to an article: a button, its dialog and what happens then. */
export interface WorkflowAction {
  readonly label: string;
  readonly description?: string;
  /** The role that may run it. `admin` always may, and an editor whatever an author may. */
  readonly role: Extract<Role, 'author' | 'editor' | 'admin'>;
  readonly form?: readonly FormField[];
  /** Whether it applies to the article as it is now. By default it always does. */
  appliesTo?(article: WorkflowArticle): boolean;
  /** A text that it returns is shown to the caller, and recorded. */
  run(context: WorkflowContext): unknown;
}

/** By name. */
export type Actions = ReadonlyMap<string, WorkflowAction>;
