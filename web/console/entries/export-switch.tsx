import { Button, Card, Group, Switch, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useMutation, useQuery } from '../api/hooks';
import { counted } from '../ui/format';
import { notifyDone, notifyFailure } from '../ui/notify';
import { ExportNow, ExportState, SwitchExport } from './generated/entries';

/** Writing edits back to the YAML files. The lists work without it, so it is hidden when it cannot load. */
export function ExportSwitch(): ReactNode {
  const state = useQuery(ExportState, {}).data?.configExport;
  const switching = useMutation(SwitchExport);
  const exporting = useMutation(ExportNow);
  if (!state) return null;

  const { enabled, pending } = state;
  return (
    <Card mt="sm">
      <Group justify="space-between">
        <Switch
          label="Export automatically"
          description="Writes each edit to the configuration files, until the server restarts. Meant for development."
          checked={switching.isPending ? switching.variables.enabled : enabled}
          onChange={(event) =>
            switching.mutate({ enabled: event.currentTarget.checked }, { onError: notifyFailure })
          }
        />
        <Group gap="sm">
          <Text role="status" size="sm" c="dimmed" title={pending.join('\n')}>
            {pending.length > 0
              ? `${counted(pending.length, 'edit')} not in the files`
              : 'The files are up to date'}
          </Text>
          {pending.length > 0 && (
            <Button
              variant="default"
              size="xs"
              loading={exporting.isPending}
              onClick={() =>
                exporting.mutate(
                  {},
                  { onSuccess: () => notifyDone('The edits are in the files.'), onError: notifyFailure },
                )
              }
            >
              Export now
            </Button>
          )}
        </Group>
      </Group>
    </Card>
  );
}
