import { encode, encodeReserved, type Variables } from './address.js';
import type { Resource } from './resource.js';

/** `{name}`, `{+name}`, `{name|fallback}` or `{name?yes:no}`. */
const EXPRESSION = /\{(\+?)([^{}|?]+)(?:\|([^{}]*)|\?([^{}:]*):([^{}]*))?\}/g;

const RUNS_CODE = /^(javascript|vbscript|data):/i;

export function namesInLink(template: string): string[] {
  return Array.from(template.matchAll(EXPRESSION), ([, , name = '']) => name);
}

/**
 * Fills a link template. A name is a variable, or else a path into the resource. Values are encoded,
 * and `+` spares their reserved characters. There is no link when a value is missing and has no fallback.
 */
export function fillLink(template: string, resource: Resource, variables: Variables): string | undefined {
  let complete = true;
  const fill = (_: string, plus: string, name: string, fallback?: string, yes?: string, no = '', at = 0) => {
    const given = Object.hasOwn(variables, name) ? variables[name] : undefined;
    const value = String(given ?? resource.text(name) ?? '');
    if (yes !== undefined) return ['', 'false', '0'].includes(value) ? no : yes;
    // After a slash, another would make a link such as `/{+path}` name a host.
    if (value !== '' && plus)
      return encodeReserved(template[at - 1] === '/' ? value.replace(/^\/+/, '') : value);
    if (value !== '') return encode(value);
    complete &&= fallback !== undefined;
    return fallback ?? '';
  };
  const link = template.replace(EXPRESSION, fill);
  return complete && (RUNS_CODE.test(template) || !RUNS_CODE.test(link)) ? link : undefined;
}
