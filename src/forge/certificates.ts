import * as tls from "node:tls";
import type { Environment } from "../support/host";
import { readBytes, SIZE_LIMITS } from "../support/read-file";

/** Where Debian, Red Hat, SUSE and macOS keep theirs. */
const BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];

/** Node's certificate authorities and the system's. Only Node 22.15 and later can ask the system's own store. */
export function allAuthorities(env: Environment): string[] {
  const { getCACertificates } = tls as { getCACertificates?: (store: "system") => string[] };
  const files = [env.SSL_CERT_FILE, env.NODE_EXTRA_CA_CERTS, ...(getCACertificates ? [] : BUNDLES)];
  return [
    ...tls.rootCertificates,
    ...(getCACertificates?.("system") ?? []),
    ...files.flatMap((file) => (file && readBytes(file, SIZE_LIMITS.document)?.toString()) || []),
  ];
}
