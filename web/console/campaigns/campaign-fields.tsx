import { Accordion, Button, Group, Select, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { ChoiceInput } from '../entries/choice-inputs';
import { FormSection } from '../entries/form-section';
import { NameInput } from '../entries/name-input';
import { PairsInput } from '../entries/pairs-input';
import { PeriodInput } from '../entries/period-input';
import { DEFAULT_CHANNEL, useChannelIds } from '../entries/use-entries';
import { useRows } from '../entries/use-rows';
import { type FieldProps, unlessEmpty } from '../entries/written';
import { RuleFields } from '../rules/rule-fields';
import { describeScope, type Rule } from '../rules/written-rule';
import type { Campaign } from './written-campaign';

function CampaignRules({ value, onChange }: FieldProps<Rule[]>): ReactNode {
  const { rows, update, add } = useRows(value, onChange);
  const [opened, setOpened] = useState<string | null>(null);

  return (
    <>
      <Accordion variant="contained" value={opened} onChange={setOpened} transitionDuration={0}>
        {rows.map(({ row: rule, key }, index) => (
          <Accordion.Item key={key} value={key} bg="var(--mantine-color-body)">
            <Accordion.Control>
              <Text span display="block" size="sm" fw={600}>
                {rule.id || 'New rule'}
              </Text>
              <Text span display="block" size="xs" c="dimmed">
                {describeScope(rule)}
              </Text>
            </Accordion.Control>
            <Accordion.Panel>
              {/* A browser cannot focus a hidden invalid field, and would silently block the submit. */}
              {opened === key && (
                <RuleFields
                  value={rule}
                  onChange={(changed) => update(rows.with(index, { row: changed, key }))}
                />
              )}
              <Button
                mt="md"
                variant="default"
                size="xs"
                leftSection={<Trash2 size={14} />}
                onClick={() => update(rows.toSpliced(index, 1))}
              >
                Remove this rule
              </Button>
            </Accordion.Panel>
          </Accordion.Item>
        ))}
      </Accordion>
      <Group>
        <Button
          variant="subtle"
          size="compact-sm"
          leftSection={<Plus size={14} />}
          onClick={() => setOpened(add({ id: '' }))}
        >
          Add rule
        </Button>
      </Group>
    </>
  );
}

export function CampaignFields({ value: campaign, onChange }: FieldProps<Campaign>): ReactNode {
  const change = (changes: Partial<Campaign>) => onChange({ ...campaign, ...changes });
  return (
    <Stack gap="sm">
      <NameInput label="Campaign name" value={campaign.id} onChange={(id) => change({ id })} />
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <Select
          label="Channel"
          allowDeselect={false}
          data={useChannelIds()}
          value={campaign.channel ?? DEFAULT_CHANNEL}
          onChange={(channel) => change({ channel: channel ?? undefined })}
        />
        <ChoiceInput
          source={{ kind: 'VIEW' }}
          label="View"
          placeholder="The channel's"
          value={campaign.view ?? ''}
          onChange={(view) => change({ view: view || undefined })}
        />
      </SimpleGrid>
      <PeriodInput value={campaign} onChange={onChange} />
      <FormSection
        title="Rules"
        hint="They join the shop's rules while the campaign is served, and replace those of the same name."
      >
        <CampaignRules
          value={campaign.rules ?? []}
          onChange={(rules) => change({ rules: unlessEmpty(rules) })}
        />
      </FormSection>
      <FormSection title="Labels" hint="For a campaign selector of your own to choose by.">
        <PairsInput<string>
          noun="label"
          keyLabel="Label"
          keyExample="region"
          blank=""
          value={campaign.labels ?? {}}
          onChange={(labels) => change({ labels: unlessEmpty(labels) })}
        >
          {({ value, onChange }) => (
            <TextInput
              label="Value"
              value={value}
              onChange={(event) => onChange(event.currentTarget.value)}
            />
          )}
        </PairsInput>
      </FormSection>
    </Stack>
  );
}
