// What DESCRIBE TABLE prints: as `show` draws it, or with tabs as the spark-sql shell and notebooks give it.

import type { Contract } from '../../contracts/contract.js';
import type { Transform } from '../../contracts/table.js';
import { withoutUndefined } from '../../errors/options.js';
import { quote } from '../../errors/quote.js';
import { Cursor } from '../../types/ddl/cursor.js';
import type { StructField } from '../../types/model.js';
import { fieldOf, structOf } from '../../types/nodes.js';
import { parseType } from '../../types/parse.js';
import { formatPath } from '../../types/path.js';
import { locating } from '../../types/shapes.js';
import { commented, invalidContract } from '../models.js';
import { pastedLines } from '../signatures.js';
import { readTransform } from './sql-reading.js';

type Row = readonly [name: string, type: string, comment: string];

const SHOW_ALL = 'Print it with show(10000, truncate=False).';

function rowsOf(text: string): Row[] {
  const lines = pastedLines(text).filter(
    (line) => !/^\s*[+|][-+|: ]*-[-+|: ]*$|^Time taken: |^\d+ rows? selected|^spark-sql.*>/.test(line),
  );
  if (lines.some((line) => /^\s*only showing top/.test(line)))
    throw invalidContract(`The description leaves out some columns. ${SHOW_ALL}`);
  const rows = lines.map((line): Row => {
    const bar = line.trim();
    const cells = bar.startsWith('|')
      ? bar.replace(/^\||\|$/g, '').split('|')
      : line.split(line.includes('\t') ? '\t' : / {2,}/);
    const [name, type = '', ...rest] = cells;
    return [name.trim(), type.trim(), rest.join('|').trim()];
  });
  return rows.filter(([name, type]) => name !== '' && !(/^(?:# )?col_name$/i.test(name) && /^data_type\b/i.test(type)));
}

function fieldOfRow([name, type, comment]: Row): StructField {
  if (name.endsWith('...') || type.includes('...'))
    throw invalidContract(`The line of ${quote(name)} was cut short. ${SHOW_ALL}`);
  if (type === '') throw invalidContract(`${quote(name)} is not a column with its type. Paste the description alone.`);
  const isComment = !/^(?:null|none|nan|from deserializer)$/i.test(comment);
  return fieldOf(
    name,
    locating([name], () => parseType(type)),
    true,
    commented(isComment ? comment : undefined),
  );
}

export function describedContract(text: string): Contract {
  const sections = new Map<string, Row[]>([['', []]]);
  let section = '';
  for (const row of rowsOf(text)) {
    if (row[0].startsWith('# ') && row[1] === '') {
      section = row[0].slice(2);
      sections.set(section, []);
    } else sections.get(section)?.push(row);
  }
  // `show` cuts the headings to 20 characters too.
  const under = (heading: string): Row[] => [...sections].find(([name]) => name.startsWith(heading))?.[1] ?? [];
  const columns = sections.get('') ?? [];
  const partitionColumns = under('Partition Inf');
  // Spark lists a partition column among the others too, and Hive does not.
  const fields = [...columns, ...partitionColumns.filter(([name]) => !columns.some(([other]) => other === name))].map(
    fieldOfRow,
  );
  if (fields.length === 0) throw invalidContract('The description lists no columns. Paste all of it.');
  const partitions: Transform[] = [
    ...partitionColumns.map(([name]) => ({ transform: 'identity', column: formatPath([name]) })),
    ...under('Partitioning')
      .filter(([name]) => /^Part \d+$/.test(name))
      .map(([, sql]) => readTransform(new Cursor(sql))),
  ];
  const clustering = under('Clustering').map(([name]) => name);
  const detail = (key: string): string | undefined => under('Detailed Table').find(([name]) => name === key)?.[1];
  const table = withoutUndefined({
    provider: detail('Provider')?.toLowerCase(),
    comment: detail('Comment'),
    partitions: partitions.length > 0 ? partitions : undefined,
    clustering: clustering.length > 0 ? clustering : undefined,
  });
  const notes = ['DESCRIBE does not tell which columns are NOT NULL, so all are read as nullable.'];
  return { schema: structOf(fields), policy: {}, ...(Object.keys(table).length > 0 && { table }), notes };
}
