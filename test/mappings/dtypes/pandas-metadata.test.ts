import { expect, test } from 'vitest';
import { parseSchema } from '../../../src/index.js';
import { withPandasOrigins } from '../../../src/mappings/dtypes/pandas-metadata.js';
import { originOf } from '../../../src/types/origin.js';

const schema = parseSchema('a BIGINT, b STRING, c TIMESTAMP, d INT');
const originsUnder = (text) => withPandasOrigins(schema, new Map([['pandas', text]])).fields.map(originOf);

test("each column's origin is the dtype that pandas noted", () => {
  const columns = [
    { field_name: 'a', pandas_type: 'int64', numpy_type: 'Int64' },
    { name: 'b', pandas_type: 'categorical', numpy_type: 'int8' },
    { field_name: 'c', pandas_type: 'datetimetz', numpy_type: 'datetime64[us]', metadata: { timezone: 'Asia/Tokyo' } },
  ];
  expect(originsUnder(JSON.stringify({ columns }))).toEqual([
    { system: 'pandas', type: 'Int64' },
    { system: 'pandas', type: 'category' },
    { system: 'pandas', type: 'datetime64[us, Asia/Tokyo]' },
    undefined,
  ]);
});

test('a note that cannot be read is passed over', () => {
  for (const text of ['{', 'null', '{"columns": 1}', '{"columns": [null, {"field_name": "a", "numpy_type": {}}]}'])
    expect(originsUnder(text).filter(Boolean)).toEqual([]);
});
