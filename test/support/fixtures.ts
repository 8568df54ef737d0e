import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';

export const fixturePath = (path) => fileURLToPath(new URL(`../fixtures/${path}`, import.meta.url));

export const parseLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

const departures = JSON.parse(readFileSync(fixturePath('spark/departures.json'), 'utf8'));

/** The recorded cases of one file, such as `casts`, with our stated departures applied. */
export const recorded = (name) =>
  parseLines(gunzipSync(readFileSync(fixturePath(`spark/${name}.jsonl.gz`))).toString()).map((line) => ({
    ...line,
    ...departures[line.id],
  }));
