import type { FormField } from '../editing/form.js';
import type { WorkflowAction } from './action.js';

export const COMMENT_FORM: readonly FormField[] = [
  { name: 'text', label: 'Comment', kind: 'TEXTAREA', required: true },
];

/** Written against the same public interface as a shop's own actions. */
export const BUILT_IN_ACTIONS: Readonly<Record<string, WorkflowAction>> = {
  comment: {
    label: 'Comment',
    description: 'Leaves a note that only authors and editors see.',
    role: 'author',
    form: COMMENT_FORM,
    run: ({ input, comment }) => comment(String(input.text)),
  },
  publish: {
    label: 'Publish',
    description: 'Makes the article public, with all its changes.',
    role: 'editor',
    appliesTo: ({ status, hasUnpublishedChanges }) => status === 'DRAFT' || hasUnpublishedChanges,
    run: ({ publish }) => publish(),
  },
  unpublish: {
    label: 'Unpublish',
    description: 'Takes the article off the site until it is published again, whatever the feed says.',
    role: 'editor',
    appliesTo: ({ status }) => status === 'PUBLISHED',
    run: ({ unpublish }) => unpublish(),
  },
  discard: {
    label: 'Discard changes',
    description: 'Drops the changes that are not published yet.',
    role: 'author',
    appliesTo: ({ status, hasUnpublishedChanges, isFromFeed }) =>
      hasUnpublishedChanges && (isFromFeed || status === 'PUBLISHED'),
    run: ({ discardChanges }) => discardChanges(),
  },
  delete: {
    label: 'Delete',
    description: 'Removes the draft and its comments for good.',
    role: 'editor',
    appliesTo: ({ status, isFromFeed }) => status === 'DRAFT' && !isFromFeed,
    run: (context) => context.delete(),
  },
};
