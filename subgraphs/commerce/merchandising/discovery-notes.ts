import type { Merchandised } from './apply-rules.js';

export function precisionNote({ modes, precision }: Merchandised): object | undefined {
  if (modes.precision.source === 'default') return undefined;
  return { configured: { value: modes.precision.value }, applied: { value: precision } };
}

/** Discovery's web clients read these keys with spaces, and its other clients with underscores. */
export function keywordRedirect({ redirect }: Merchandised): object | undefined {
  if (!redirect) return undefined;
  const values = {
    'original query': redirect.query,
    'redirected query': redirect.newQuery,
    'redirected url': redirect.url,
  };
  const underscored = Object.entries(values).map(([key, value]) => [key.replace(' ', '_'), value]);
  return { ...values, ...Object.fromEntries(underscored) };
}
