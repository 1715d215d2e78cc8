import { Badge, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { describePeriod } from '../entries/period';
import { PhaseBadge } from '../entries/phase-badge';
import { type OperationKey, operationsOf } from './operations';
import { describeScope, describeTarget, type Rule, type Targets, targetList } from './written-rule';

const NAMED_AT_MOST = 3;

function inBrief(parts: string[]): string {
  const named = parts.slice(0, NAMED_AT_MOST).join(', ') || 'nothing';
  return parts.length > NAMED_AT_MOST ? `${named} and ${parts.length - NAMED_AT_MOST} more` : named;
}

export const describeTargets = (targets: Targets | undefined): string =>
  inBrief(targetList(targets).map(describeTarget));

function describeOperation(rule: Rule, key: OperationKey): string {
  switch (key) {
    case 'lock':
    case 'numericBoost':
      return inBrief(Object.entries(rule[key] ?? {}).map(([name, number]) => `${name} at ${number}`));
    case 'slots':
      return inBrief(
        (rule.slots ?? []).map((it) => `${it.positions.join(', ')} for ${describeTargets(it.products)}`),
      );
    case 'softBoost':
    case 'softBury':
      return inBrief((rule[key] ?? []).map((it) => `${describeTargets(it.products)} by ${it.strength}`));
    case 'redirect':
      return `to ${rule.redirect}`;
    default:
      return describeTargets(rule[key]);
  }
}

export function RuleStatus({ value: rule }: { value: Rule }): ReactNode {
  if (rule.enabled === false) return <Badge color="gray">Off</Badge>;
  return <PhaseBadge period={rule} />;
}

export function RuleSummary({ value: rule }: { value: Rule }): ReactNode {
  return (
    <>
      {rule.description && <Text size="sm">{rule.description}</Text>}
      <Text size="sm" c="dimmed">
        {describeScope(rule)}
        {(rule.start || rule.end) && ` · ${describePeriod(rule)}`}
      </Text>
      {operationsOf(rule).map(({ key, label }) => (
        <Text key={key} size="sm">
          <Text span inherit fw={600}>
            {label}
          </Text>{' '}
          {describeOperation(rule, key)}
        </Text>
      ))}
    </>
  );
}
