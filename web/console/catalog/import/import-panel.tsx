import {
  Button,
  Group,
  Progress as ProgressBar,
  Radio,
  SimpleGrid,
  Stack,
  Text,
  TextInput,
} from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { FileText } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { refreshQueries } from '../../api/hooks';
import { Panel } from '../../ui/panel';
import { Failure } from '../../ui/states';
import { DropZone } from './drop-zone';
import { ImportResult } from './import-result';
import { type Feed, type Progress, sendFeed } from './send-feed';

const STAGES = { sending: 'Sending the file', waiting: 'Waiting for its turn', reading: 'Reading the file' };

function Working({ progress: { stage, share } }: { progress: Progress }): ReactNode {
  return (
    <Stack gap={4} data-loading>
      <Text size="sm" role="status">
        {STAGES[stage]}…
      </Text>
      <ProgressBar value={Math.round(share * 100)} aria-label={STAGES[stage]} animated />
    </Stack>
  );
}

export function ImportPanel(): ReactNode {
  const [catalog, setCatalog] = useState('default');
  const [full, setFull] = useState(false);
  const [progress, setProgress] = useState<Progress>({ stage: 'sending', share: 0 });
  const {
    mutate: send,
    reset,
    variables: feed,
    data: job,
    error,
    isPending,
  } = useMutation({
    mutationFn: (sent: Feed) => sendFeed(sent, setProgress),
    onSettled: refreshQueries,
  });
  const check = (file: File, isFull: boolean): void =>
    send({ file, catalog: catalog.trim() || 'default', full: isFull, force: false, dryRun: true });

  return (
    <Panel title="Import">
      {feed ? (
        <Group gap="xs" wrap="nowrap">
          <FileText size={20} style={{ flex: 'none' }} />
          <Text fw={600} truncate>
            {feed.file.name}
          </Text>
          <Button variant="default" size="xs" ml="auto" flex="none" disabled={isPending} onClick={reset}>
            Choose another file
          </Button>
        </Group>
      ) : (
        <DropZone onFile={(file) => check(file, full)} />
      )}

      {(!feed || feed.dryRun) && (
        <SimpleGrid cols={{ base: 1, xs: 2 }}>
          <Radio.Group
            label="Products that the file lacks"
            value={full ? 'full' : 'delta'}
            onChange={(mode) => {
              setFull(mode === 'full');
              if (feed) check(feed.file, mode === 'full');
            }}
          >
            <Stack gap={6} mt={6}>
              <Radio value="delta" label="Keep them: only add and update" disabled={isPending} />
              <Radio value="full" label="Remove them: the file is the whole catalog" disabled={isPending} />
            </Stack>
          </Radio.Group>
          <TextInput
            label="Into the catalog"
            description="A new name starts a new catalog."
            value={catalog}
            readOnly={feed !== undefined}
            variant={feed ? 'filled' : 'default'}
            onChange={(event) => setCatalog(event.currentTarget.value)}
          />
        </SimpleGrid>
      )}

      {isPending && <Working progress={progress} />}
      <Failure error={error} retry={feed && (() => send({ ...feed, dryRun: true }))} />
      {feed && job && <ImportResult feed={feed} job={job} onSend={send} />}
    </Panel>
  );
}
