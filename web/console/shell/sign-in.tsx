import { Button, Card, Center, Code, PasswordInput, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { setAdminKey } from '../api/admin-key';
import { Identity } from '../api/generated/identity';
import { request } from '../api/request';
import { Brand } from './brand';

async function signIn(key: string): Promise<void> {
  // A header cannot carry anything else, and `fetch` would fail as if the server were down.
  if (!/^[ -~]+$/.test(key)) throw new Error('An admin key has only ASCII letters, digits and signs.');
  await request(Identity, {}, key);
  setAdminKey(key);
}

export function SignIn(): ReactNode {
  const [key, setKey] = useState('');
  const { mutate, error, isPending } = useMutation({ mutationFn: signIn });
  useDocumentTitle('Sign in · Storegraph');

  return (
    <Center component="main" mih="100dvh" p="md">
      <Card
        component="form"
        w={400}
        padding="xl"
        shadow="sm"
        onSubmit={(event) => {
          event.preventDefault();
          mutate(key.trim());
        }}
      >
        <Stack>
          <Brand />
          <Title order={1}>Sign in</Title>
          <PasswordInput
            label="Admin key"
            value={key}
            onChange={(event) => setKey(event.currentTarget.value)}
            error={error?.message}
            errorProps={{ role: 'alert' }}
            autoComplete="current-password"
            withAsterisk={false}
            required
            autoFocus
          />
          <Button type="submit" loading={isPending}>
            Sign in
          </Button>
          <Text size="sm" c="dimmed">
            Whoever runs the server can issue you a key. Its own is in <Code>STOREGRAPH_ADMIN_KEY</Code> or
            the file <Code>.storegraph/admin-key</Code>.
          </Text>
        </Stack>
      </Card>
    </Center>
  );
}
