import { AppShell, Burger, Button, Group, NavLink, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useIsFetching } from '@tanstack/react-query';
import { Braces } from 'lucide-react';
import { Fragment, type ReactNode, useState } from 'react';
import { Link, useLocation } from 'wouter';
import { setAdminKey } from '../api/admin-key';
import { useAdmin } from '../api/identity';
import { FormDialog } from '../ui/form-dialog';
import { hasUnsavedWork } from '../ui/unsaved-work';
import { Brand } from './brand';
import type { Section } from './routes';

const LINK_STYLE = { borderRadius: 'var(--mantine-radius-md)', paddingBlock: 4 };

function Updating(): ReactNode {
  return (
    useIsFetching() > 0 && (
      <Text className="updating" size="sm" c="dimmed" truncate>
        Updating…
      </Text>
    )
  );
}

export function Frame({
  sections,
  children,
}: {
  sections: readonly Section[];
  children: ReactNode;
}): ReactNode {
  const [opened, { toggle, close }] = useDisclosure();
  const [location] = useLocation();
  const { name, role } = useAdmin();
  const [isSigningOut, setSigningOut] = useState(false);

  return (
    <AppShell
      header={{ height: 56 }}
      navbar={{ width: 216, breakpoint: 'sm', collapsed: { mobile: !opened } }}
      padding={{ base: 'sm', sm: 'lg' }}
    >
      <AppShell.Header>
        <a className="skip-link" href="#content">
          Skip to the content
        </a>
        <Group h="100%" px="md" gap="sm" wrap="nowrap">
          <Burger
            opened={opened}
            onClick={toggle}
            hiddenFrom="sm"
            size="sm"
            aria-label="Menu"
            aria-expanded={opened}
          />
          <Brand />
          <Updating />
          <Text size="sm" c="dimmed" ml="auto" visibleFrom="xs" truncate>
            {name === role ? role : `${name} · ${role}`}
          </Text>
          <Button
            variant="default"
            size="xs"
            flex="none"
            ml={{ base: 'auto', xs: 0 }}
            onClick={() => (hasUnsavedWork() ? setSigningOut(true) : setAdminKey(null))}
          >
            Sign out
          </Button>
        </Group>
      </AppShell.Header>

      {/* A closed menu is only moved aside, where the keyboard would still reach it. */}
      <AppShell.Navbar
        p="xs"
        style={{ overflowY: 'auto' }}
        aria-label="Sections"
        visibleFrom={opened ? undefined : 'sm'}
      >
        {sections.map(({ path, label, group, icon: Icon }, index) => (
          <Fragment key={path}>
            {group !== sections[index - 1]?.group && (
              <Text component="h2" size="xs" fw={600} c="dimmed" px="sm" pt={index > 0 ? 'xs' : 0}>
                {group}
              </Text>
            )}
            <NavLink
              component={Link}
              href={path}
              label={label}
              leftSection={<Icon size={18} />}
              aria-current={`${location}/`.startsWith(`${path}/`) ? 'page' : undefined}
              onClick={close}
              style={LINK_STYLE}
            />
          </Fragment>
        ))}
        <NavLink
          href="/graphql"
          target="_blank"
          label="GraphiQL"
          leftSection={<Braces size={18} />}
          mt="auto"
          style={LINK_STYLE}
        />
      </AppShell.Navbar>

      <AppShell.Main id="content" tabIndex={-1}>
        {children}
      </AppShell.Main>
      {isSigningOut && (
        <FormDialog
          isDestructive
          title="Sign out without saving?"
          description="You have changes that are not saved."
          submitLabel="Discard and sign out"
          cancelLabel="Stay"
          onSubmit={() => setAdminKey(null)}
          onClose={() => setSigningOut(false)}
        />
      )}
    </AppShell>
  );
}
