export type Environment = Readonly<Record<string, string | undefined>>;

/** `${NAME}` or `${NAME:-fallback}`. A doubled `$` keeps the text as it is. */
const VARIABLE = /\$(\$?)\{([A-Za-z_]\w*)(?::-([^}]*))?\}/g;

export function usesVariable(text: string): boolean {
  return [...text.matchAll(VARIABLE)].some(([, escaped]) => !escaped);
}

export function resolveVariables(text: string, env: Environment, unset: (name: string) => Error): string {
  return text.replace(VARIABLE, (match, escaped: string, name: string, fallback?: string) => {
    if (escaped) return match.slice(1);
    const value = fallback === undefined ? env[name] : env[name] || fallback;
    if (value === undefined) throw unset(name);
    return value;
  });
}
