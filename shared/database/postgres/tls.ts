import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import { messageOf } from '../../errors.js';
import { type ConnectionParameters, choiceOf } from './url.js';

/** One way to secure a connection. */
export interface Transport {
  readonly ssl: ConnectionOptions | false;
  /** Whether nobody else can pose as the server. */
  readonly isVerified: boolean;
  /** What an operator is told when it comes to this. */
  readonly warning?: string;
}

/** `no-verify` is node-postgres's own. */
const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'] as const;

const ADVICE =
  'To insist on a verified server, put sslmode=verify-full in DATABASE_URL, with its CA as sslrootcert';

/** The file that a parameter names, else the one in ~/.postgresql, if it is there. */
function fileOf(parameters: ConnectionParameters, key: string, defaultName: string): string | undefined {
  const path = parameters[key] ?? join(homedir(), '.postgresql', defaultName);
  if (parameters[key] === undefined && !existsSync(path)) return undefined;
  try {
    return readFileSync(path, 'utf8');
  } catch (cause) {
    throw new Error(`its ${key} cannot be read: ${messageOf(cause)}`, { cause });
  }
}

/**
 * The transports that `sslmode` allows, in the order in which to try them. They are those of libpq, with one
 * difference: whoever asks for TLS gets full verification if the server passes it, and a warning if not.
 */
export function transportsFor(parameters: ConnectionParameters): Transport[] {
  const { sslrootcert, sslcert, sslkey, sslpassword: passphrase } = parameters;
  const trustsSystem = sslrootcert === 'system';
  const asked = choiceOf(parameters, 'sslmode', MODES);
  const mode = asked ?? (trustsSystem ? 'verify-full' : 'prefer');
  if (trustsSystem && mode !== 'verify-full')
    throw new Error('sslrootcert=system needs sslmode=verify-full.');
  if (mode === 'disable') return [{ ssl: false, isVerified: false }];

  const ca = trustsSystem ? undefined : fileOf(parameters, 'sslrootcert', 'root.crt');
  const cert = fileOf(parameters, 'sslcert', 'postgresql.crt');
  const key = cert && fileOf(parameters, 'sslkey', 'postgresql.key');
  const client = { cert, key, passphrase };
  const trusted = { ...client, ca, crl: ca && fileOf(parameters, 'sslcrl', 'root.crl') };
  const anyServer = { ssl: { ...client, rejectUnauthorized: false }, isVerified: false };
  if (mode === 'no-verify') return [anyServer];

  const verified: Transport[] = [{ ssl: trusted, isVerified: true }];
  // A root.crt that lies in the home folder for another database does not shut out a public CA.
  if (ca && !sslrootcert) verified.push({ ssl: client, isVerified: true });
  const needsBinding =
    choiceOf(parameters, 'channel_binding', ['disable', 'prefer', 'require']) === 'require';
  // The driver cannot insist on channel binding, so verification gives the protection that it stands for.
  if (mode === 'verify-full' || (!ca && (mode === 'verify-ca' || needsBinding))) return verified;

  const asksForTls = Boolean(asked ?? sslrootcert ?? sslcert ?? sslkey ?? parameters.sslnegotiation);
  const warned = (ssl: Transport['ssl'], fault: string): Transport => ({
    ssl,
    isVerified: false,
    warning:
      asksForTls && parameters.uselibpqcompat !== 'true'
        ? `${fault}, which sslmode=${mode} allows. ${ADVICE}`
        : undefined,
  });
  const encrypted = ca
    ? warned(
        { ...trusted, checkServerIdentity: () => undefined },
        "The database's certificate is for another host",
      )
    : warned(anyServer.ssl, "The database's certificate is not verified");
  const plain = warned(false, 'The connection to the database is not encrypted');

  const first = asksForTls || needsBinding ? verified : [];
  if (needsBinding || mode === 'require' || mode === 'verify-ca') return [...first, encrypted];
  return mode === 'allow' ? [...first, plain, encrypted] : [...first, encrypted, plain];
}
