import { Container } from '@mantine/core';
import { type ReactNode, Suspense } from 'react';
import { Redirect, Route, Switch } from 'wouter';
import { useAdminKey } from '../api/admin-key';
import { Identity } from '../api/generated/identity';
import { useQuery } from '../api/hooks';
import { type Admin, AdminContext, hasRole } from '../api/identity';
import { Page } from '../ui/page';
import { Empty, Loaded, Loading } from '../ui/states';
import { CrashGuard } from './crash-guard';
import { Frame } from './frame';
import { SECTIONS } from './routes';
import { SignIn } from './sign-in';

function Sections({ admin }: { admin: Admin }): ReactNode {
  const sections = SECTIONS.filter(({ roles }) => hasRole(admin, roles));
  return (
    <AdminContext value={admin}>
      <Frame sections={sections}>
        <Switch>
          {sections.map(({ path, page: SectionPage }) => (
            <Route key={path} path={path} nest>
              <CrashGuard key={path}>
                <Suspense fallback={<Loading />}>
                  <SectionPage />
                </Suspense>
              </CrashGuard>
            </Route>
          ))}
          <Route path="/">{sections[0] && <Redirect to={sections[0].path} replace />}</Route>
          <Route>
            <Page title="Not found">
              <Empty title="There is no such page">Or the role {admin.role} may not see it.</Empty>
            </Page>
          </Route>
        </Switch>
      </Frame>
    </AdminContext>
  );
}

function SignedIn(): ReactNode {
  const identity = useQuery(Identity, {});
  if (identity.data) return <Sections admin={identity.data.me} />;
  return (
    <Container component="main" size="xs" py="xl">
      <Loaded query={identity}>{() => null}</Loaded>
    </Container>
  );
}

export function Console(): ReactNode {
  const key = useAdminKey();
  return key ? <SignedIn key={key} /> : <SignIn />;
}
