// `npm run record`. Vitest runs it, since Node 20 does not run TypeScript; `-- -t NAME` picks one group.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { gunzipSync, gzipSync } from 'node:zlib';
import { test } from 'vitest';
import { fixturePath, parseLines } from '../../test/support/fixtures.js';
import { record } from './run.js';

const PANDAS_2 = ['pandas==2.3.*', 'koheesio==0.11.1'];
const PANDAS_3 = ['pandas==3.0.*'];

const GROUPS = {
  'casts, functions': [{ script: 'record_casts.py' }],
  'variant-time-casts, conversions': [{ script: 'record_conversions.py' }],
  'unions, variant-time-assignment': [{ script: 'record_unions.py' }],
  'to, store-assignment': [{ script: 'record_to.py' }],
  'schemas, show, from-text': [{ script: 'record_schemas.py' }],
  'mappings, inference, udf-returns': [
    { script: 'record_mappings.py', packages: PANDAS_2 },
    { script: 'record_mappings.py', packages: PANDAS_3 },
  ],
  koheesio: [{ script: 'record_cast_to.py', packages: PANDAS_2 }],
};

test.each(Object.entries(GROUPS))('%s', (_, runs) => {
  for (const [name, text] of Object.entries(record(...runs))) {
    const path = join(process.env.RECORD_INTO ?? fixturePath('spark'), `${name}.jsonl.gz`);
    // A file whose answers stand is left alone, so that Git shows which ones a new Spark changed.
    const before = existsSync(path) ? gunzipSync(readFileSync(path)).toString() : '';
    const isSame = isDeepStrictEqual(parseLines(before), parseLines(text));
    if (!isSame) writeFileSync(path, gzipSync(text, { level: 9 }));
    console.log(`${name}: ${isSame ? 'unchanged' : 'written'}`);
  }
});
