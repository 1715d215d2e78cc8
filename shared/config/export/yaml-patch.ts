import { isMap, isSeq } from 'yaml';
import { isObject } from '../../is-object.js';
import { isSame } from '../entries/identity.js';
import type { YamlPath, YamlText } from './yaml-text.js';

type JsonMap = Readonly<Record<string, unknown>>;

/** Each change parses the file again, so a list that changes more than this is written anew. */
const MAX_ITEM_CHANGES = 50;

function patchMap(yaml: YamlText, path: YamlPath, before: JsonMap, after: JsonMap): void {
  const isWritten = (key: string) => yaml.at([...path, key]) !== undefined;
  for (const [key, value] of Object.entries(after)) {
    if (isWritten(key)) patchYaml(yaml, [...path, key], before[key], value);
    else if (!isSame(before[key], value)) yaml.insert(path, key, value);
  }
  for (const key of Object.keys(before).filter((it) => !Object.hasOwn(after, it))) {
    if (isWritten(key)) yaml.remove([...path, key]);
    // A merge key may supply it too. An empty value overrides that, and counts as absent.
    if (isWritten('<<')) yaml.insert(path, key, null);
  }
}

function patchList(
  yaml: YamlText,
  path: YamlPath,
  before: readonly unknown[],
  after: readonly unknown[],
): void {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && isSame(before[head], after[head])) head++;
  while (head + tail < shorter && isSame(before.at(-1 - tail), after.at(-1 - tail))) tail++;
  if (Math.max(before.length, after.length) - head - tail > MAX_ITEM_CHANGES) {
    yaml.replace(path, after);
    return;
  }

  const paired = shorter - tail;
  for (let index = head; index < paired; index++)
    patchYaml(yaml, [...path, index], before[index], after[index]);
  for (let index = paired; index < after.length - tail; index++) yaml.insert(path, index, after[index]);
  for (let index = paired; index < before.length - tail; index++) yaml.remove([...path, paired]);
}

/** Turns the value at `path` from `before` into `after`, and leaves alone whatever the two share. */
export function patchYaml(yaml: YamlText, path: YamlPath, before: unknown, after: unknown): void {
  if (isSame(before, after)) return;
  const node = yaml.at(path);
  if (isMap(node) && isObject(before) && isObject(after) && Object.keys(after).length > 0) {
    patchMap(yaml, path, before, after);
  } else if (isSeq(node) && Array.isArray(before) && Array.isArray(after) && after.length > 0) {
    patchList(yaml, path, before, after);
  } else yaml.replace(path, after);
}
