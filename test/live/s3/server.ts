// A real S3 server on loopback, and a second client with which tests look at it.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { AwsClient } from 'aws4fetch';
import { condaProgram } from '../conda.js';

export const ENDPOINT = 'http://127.0.0.1:19401';
export const BUCKET = 'lake';
export const credentials = { accessKeyId: 'test', secretAccessKey: 'testtest' };
export const variables = {
  AWS_ACCESS_KEY_ID: credentials.accessKeyId,
  AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
  AWS_EC2_METADATA_DISABLED: 'true',
};

// Without these it would bind a public address, and send telemetry.
const FLAGS = `server -dir=data -ip=127.0.0.1 -ip.bind=127.0.0.1 -master.telemetry=false -master.port=19433
  -volume.port=19480 -filer.port=19488 -master.volumeSizeLimitMB=64 -volume.max=100 -s3 -s3.port=19401
  -s3.port.iceberg=19481`.split(/\s+/);

const client = new AwsClient({ ...credentials, service: 's3', region: 'us-east-1', retries: 0 });

async function request(key, init = {}, query = '') {
  const path = key.split('/').map(encodeURIComponent).join('/');
  const response = await client.fetch(`${ENDPOINT}/${BUCKET}/${path}${query}`, init);
  if (!response.ok) throw new Error(`${init.method ?? 'GET'} ${key}: ${response.status}`);
  return response;
}

async function keysIn(query) {
  const text = await (await request('', {}, query)).text();
  return Array.from(text.matchAll(/<Key>(.*?)<\/Key>/g), ([, key]) => key).sort();
}

export const bucket = {
  put: (key, body, headers = {}) => request(key, { method: 'PUT', body, headers }),
  text: async (key) => (await request(key)).text(),
  keys: (prefix) => keysIn(`?list-type=2&prefix=${encodeURIComponent(prefix)}`),
  /** The keys of the multipart uploads that are neither completed nor aborted. */
  uploads: () => keysIn('?uploads'),
};

/** Starts SeaweedFS with one empty bucket, and gives the function that ends it. */
export async function startStore() {
  // A server that is already there is not ours to write to.
  const probe = createServer().listen(new URL(ENDPOINT).port, '127.0.0.1');
  await once(probe, 'listening');
  await once(probe.close(), 'close');

  const folder = mkdtempSync(join(tmpdir(), 'schemacast-s3-'));
  mkdirSync(join(folder, 'data'));
  const env = { ...process.env, ...variables };
  const server = spawn(condaProgram('seaweedfs', 'weed'), FLAGS, { cwd: folder, env, stdio: 'ignore' });
  const ended = once(server, 'exit');
  const stop = async () => {
    server.kill('SIGKILL');
    await ended;
    rmSync(folder, { recursive: true, force: true });
  };
  for (let attempt = 0; ; attempt++) {
    try {
      await request('', { method: 'PUT' }).catch(() => {});
      await bucket.put('ready', 'yes');
      return stop;
    } catch (error) {
      if (attempt < 400 && server.exitCode === null) await setTimeout(300);
      else return stop().then(() => Promise.reject(error));
    }
  }
}
