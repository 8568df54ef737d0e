// S3 as Node reaches it: with the process's variables, the AWS SDK's credentials if it is installed, and its signals.

import { currentAudience } from '../errors/advice.js';
import { SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import { type S3Credentials, type S3Options, s3SettingsOf } from '../storage/s3/settings.js';
import { S3Storage } from '../storage/s3/storage.js';
import type { Storage } from '../storage/storage.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const LONGEST_CLEAN_UP_MS = 10_000;

let provider: (() => Promise<S3Credentials>) | undefined;

/** Profiles, SSO and the roles of containers and instances. The provider is kept, since it caches what it finds. */
async function sdkCredentials(): Promise<S3Credentials> {
  // A bundler lets an import fail only where it sees that the failure is caught.
  const sdk = await import('@aws-sdk/credential-provider-node').catch(({ code }: NodeJS.ErrnoException) => {
    const cure = code?.endsWith('MODULE_NOT_FOUND')
      ? 'run: npm install @aws-sdk/credential-provider-node'
      : 'mark @aws-sdk/credential-provider-node as external, since it failed to load from this bundle.';
    const message = `S3 needs credentials. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY; or, for a profile, SSO or a role, ${cure}`;
    throw new SchemacastError('MISSING_CREDENTIALS', message);
  });
  provider ??= sdk.defaultProvider();
  return provider().catch(({ name }: Error) => {
    // Its message may quote a credential process's output, or a line of the credentials file.
    const message = `The AWS SDK found no credentials (${name}). Check AWS_PROFILE, or sign in again.`;
    throw new SchemacastError('MISSING_CREDENTIALS', printable(message));
  });
}

const uploads = new Set<() => Promise<void>>();

/** Clears the uploads, and then lets the signal take its usual course. A second signal does so at once. */
async function onSignal(signal: NodeJS.Signals): Promise<void> {
  for (const each of SIGNALS) process.off(each, onSignal);
  const end = (): boolean => process.kill(process.pid, signal);
  setTimeout(end, LONGEST_CLEAN_UP_MS);
  await Promise.allSettled([...uploads].map((abort) => abort()));
  end();
}

/** Only the command takes over signals. A program cancels a run with its `signal` option. */
function clearOnSignal(abort: () => Promise<void>): () => void {
  if (uploads.size === 0) for (const signal of SIGNALS) process.on(signal, onSignal);
  uploads.add(abort);
  return () => {
    uploads.delete(abort);
    if (uploads.size === 0) for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}

export function openS3(options: S3Options = {}, signal?: AbortSignal): Storage {
  const onUpload = currentAudience() === 'command' ? clearOnSignal : undefined;
  return new S3Storage(s3SettingsOf(options, process.env, sdkCredentials), { signal, onUpload });
}
