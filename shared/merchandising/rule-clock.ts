import type { Configuration } from '../config/configuration.js';
import { campaignSettings } from './campaigns.js';
import { ruleSettings } from './rule.js';

/** Returns a function that counts the starts and ends of rules that have passed, which changes when answers may. */
export function ruleClock(config: Configuration): () => number {
  let moments: number[] = [];
  let passed = 0;
  const collect = (): void => {
    const rules = [...config.get(ruleSettings), ...config.get(campaignSettings).flatMap((it) => it.rules)];
    moments = rules.flatMap(({ start, end }) => [start ?? [], end ?? []].flat()).sort((a, b) => a - b);
    passed = 0;
  };
  collect();
  config.onChange(ruleSettings, collect);
  config.onChange(campaignSettings, collect);

  return () => {
    const now = Date.now();
    while ((moments[passed] ?? Infinity) <= now) passed++;
    // A clock can be set back.
    while ((moments[passed - 1] ?? -Infinity) > now) passed--;
    return passed;
  };
}
