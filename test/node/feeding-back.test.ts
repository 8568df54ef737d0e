import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { reconcileFile } from '../../src/node/index.js';
import { sandbox } from '../support/command.js';
import { outcomesOf } from '../support/outcomes.js';

const rowsOf = async (...args) => (await outcomesOf(...args)).flatMap(({ frame }) => frame.collect());

describe.each(['jsonl', 'json', 'csv'])('rejects as .%s', (extension) => {
  const TARGET = 'price DOUBLE, day DATE, n INT';
  const GERMAN = 'price;day;n\n1.234,5;13/01/2020;1\n1.234;01/02/2020;oops\n';
  const mendedFrom = async (box, input) => {
    const name = `r.${extension}`;
    await reconcileFile(box.path(input), TARGET, { rejects: box.path(name) });
    box.write(name, box.read(name).replaceAll('oops', '2'));
    return name;
  };

  test('are read back by the spellings of their source, unless others are stated', async () => {
    const box = sandbox({ 'in.csv': GERMAN });
    const name = await mendedFrom(box, 'in.csv');
    expect(await rowsOf(box.path(name), TARGET)).toEqual([{ price: 1234, day: '2020-02-01', n: 2 }]);
    expect(await rowsOf(Readable.from([box.read(name)]), TARGET, { dateFormat: 'M/d/yyyy' })).toEqual([
      { price: 1234, day: '2020-01-02', n: 2 },
    ]);
    expect(await rowsOf(box.path(name), 'day STRING')).toEqual([{ day: '01/02/2020' }]);
  });

  test('are refused together when their files spell a column differently', async () => {
    const box = sandbox({ 'd/a.csv': GERMAN, 'd/b.csv': 'price,day,n\n1.234,2020-01-01,oops\n' });
    await expect(rowsOf(box.path(await mendedFrom(box, 'd')), TARGET)).rejects.toThrow('spell it differently');
  });
});
