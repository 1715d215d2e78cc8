import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** Has openssl write `NAME.crt` and `NAME.key` into a folder: a CA, or with `issuer` a certificate for the host `NAME`. */
export function issueCertificate(folder, name, issuer = undefined) {
  const [cert, key] = ['crt', 'key'].map((ending) => join(folder, `${name}.${ending}`));
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=${name}`;
  const signing = issuer
    ? ['-CA', issuer.cert, '-CAkey', issuer.key, '-addext', `subjectAltName=DNS:${name}`]
    : [];
  execFileSync('openssl', [...request.split(' '), '-out', cert, '-keyout', key, ...signing], {
    stdio: 'pipe',
  });
  return { cert, key };
}
