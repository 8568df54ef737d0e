import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseType } from '../../../src/index.js';
import { parseTable, SYSTEMS, tableOf } from '../../../src/mappings/dtypes/tables.js';
import { errorOf } from '../../support/errors.js';

const KINDS = `void boolean byte short integer long float double decimal string char varchar binary date timestamp
  timestamp_ntz time variant day_time_interval year_month_interval array map struct`.split(/\s+/);

test('each table names a dtype once, gives sound types, and answers for every kind of Spark type', () => {
  for (const { toSpark, fromSpark, byName } of SYSTEMS.map(tableOf)) {
    expect(toSpark.flatMap(({ names }) => names)).toEqual([...byName.keys()]);
    for (const { type = 'void' } of toSpark) expect(parseType(type)).toHaveProperty('kind');
    expect(fromSpark.flatMap(({ spark, when }) => (when ? [] : spark)).sort()).toEqual(KINDS.toSorted());
  }
});

test('a mistyped key, or a row with no answer, is an error', () => {
  const { byName: _, ...file } = tableOf('r');
  for (const row of [{ names: ['x'], type: 'int', los: 'a' }, { names: ['x'] }])
    expect(errorOf(() => parseTable('r', { ...file, toSpark: [row] })).message).toContain('toSpark.0');
});

const code = (text) => `\`${text}\``;
const markdown = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function toSparkTable(system) {
  const { name, checkedAgainst, toSpark } = tableOf(system);
  const rows = toSpark.map(({ names, type, form, loss, limit, refuse, koalas }) => {
    const hasArguments = form && form !== 'plain';
    const answer = [type && code(type), hasArguments && 'by its arguments'].filter(Boolean).join(', or ');
    const refusal =
      refuse && `${type ? 'Refused by `asSparkType`' : hasArguments ? 'Refused alone' : 'Refused'}. ${refuse}`;
    const notes = [
      loss && `Lossy: ${loss}.`,
      limit && `Checked: ${limit}.`,
      refusal,
      koalas === false && 'Not in Koalas.',
    ];
    return [names.map(code).join(' '), answer, notes.filter(Boolean).join(' ')];
  });
  const versions = Object.entries(checkedAgainst).map(([tool, version]) => `${tool} (${version})`);
  return `### ${name}\n\nChecked against ${versions.join(' and ')}.\n\n${markdown([name, 'Spark', 'Notes'], rows)}`;
}

function fromSparkTables() {
  const tables = SYSTEMS.map(tableOf);
  const WHEN = { nullableDtypes: ' with `nullableDtypes`', pandas2: ' in 2' };
  const answer = ({ type, when }) => (type ? code(type) + (WHEN[when] ?? '') : 'refused');
  const cell = ({ fromSpark }, kind) => fromSpark.filter(({ spark }) => spark.includes(kind)).map(answer);
  const types = KINDS.map((kind) => [kind, ...tables.map((table) => cell(table, kind).reverse().join('; '))]);
  const losses = tables.flatMap(({ name, fromSpark }) =>
    fromSpark.flatMap((row) =>
      [row.loss, row.withNulls].filter(Boolean).map((loss) => [name, row.spark.join(', '), `${answer(row)} ${loss}`]),
    ),
  );
  const header = ['Spark', ...tables.map(({ name }) => name)];
  return `${markdown(header, types)}\n\n${markdown(['To', 'Spark', 'Loss'], losses)}`;
}

test("the manual's tables are those under mappings/", async () => {
  const page = readFileSync(new URL('../../../docs/reference/mappings.md', import.meta.url), 'utf8');
  const [prose] = page.match(/^.*<!-- The rest is generated.*?-->/s);
  const parts = [prose, '## From Spark', fromSparkTables(), '## To Spark', ...SYSTEMS.map(toSparkTable)];
  await expect(`${parts.join('\n\n')}\n`).toMatchFileSnapshot('../../../docs/reference/mappings.md');
});
