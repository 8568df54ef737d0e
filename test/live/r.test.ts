// The printed R, and R's own names for its types, against real R.

import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { asSparkType, schemaTo, toDDL, toSparkJson } from '../../src/index.js';
import { fieldOf, STRING, structOf } from '../../src/types/nodes.js';
import { AWKWARD_NAMES, awkwardSchema } from '../support/awkward-schema.js';
import { sandbox } from '../support/command.js';

function linesFromR(code) {
  const { path } = sandbox({ 'script.R': code });
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  return execFileSync('Rscript', [path('script.R')], { encoding: 'utf8', env })
    .split('\n')
    .slice(0, -1);
}

const texts = (...names) => structOf(names.map((name) => fieldOf(name, STRING)));

test.each([
  ['every type and awkward name', awkwardSchema],
  ['awkward names in ASCII', texts(...AWKWARD_NAMES.filter((name) => /^[ -~]+$/.test(name)))],
  ['the options of c', texts('recursive', 'use.names', 'rec')],
  ['no columns', texts()],
])('the printed R defines the columns that it was printed from: %s', (_title, { fields }) => {
  const schema = structOf(fields.filter(({ dataType }) => !dataType.kind.endsWith('interval')));
  const printed = sandbox({ 's.json': JSON.stringify(toSparkJson(schema)) }).run(['schema', 's.json', '--as', 'r']);
  const listing = `for (at in seq_along(columns))
    cat(paste(charToRaw(names(columns)[at]), collapse = ""), " ", columns[at], "\\n", sep = "")`;
  const classes = schemaTo('r', schema);
  expect(linesFromR(`${printed.stdout}\n${listing}`)).toEqual(
    schema.fields.map(({ name }) => `${Buffer.from(name).toString('hex')} ${classes[name]}`),
  );
});

test('what R calls a value is read as the type that holds it', () => {
  const values = Object.entries({
    TRUE: 'BOOLEAN',
    '1L': 'INT',
    '1.5': 'DOUBLE',
    '"a"': 'STRING',
    'factor("a")': 'STRING',
    'ordered("a")': 'STRING',
    'as.raw(1)': 'BINARY',
    'Sys.Date()': 'DATE',
    'Sys.time()': 'TIMESTAMP',
    'as.POSIXlt(Sys.time())': 'TIMESTAMP',
    'as.difftime(1, units = "days")': 'INTERVAL DAY TO SECOND',
    NULL: 'VOID',
  });
  const classes = linesFromR(values.map(([value]) => `dput(class(${value}))`).join('\n'));
  expect(classes.map((text) => toDDL(asSparkType(text, 'r')))).toEqual(values.map(([, type]) => type));
});
