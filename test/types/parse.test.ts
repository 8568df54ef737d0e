import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SchemacastError } from '../../src/errors/error.js';
import { LIMITS } from '../../src/errors/limits.js';
import { childFields, withChildFields } from '../../src/types/children.js';
import { parseSchema, parseType, simpleString, toDDL, toSparkJson } from '../../src/types/index.js';
import { charOf, fieldOf, structOf, TIMESTAMP, TIMESTAMP_NTZ, VOID, varcharOf } from '../../src/types/nodes.js';
import { isNested } from '../../src/types/traits.js';
import { scalarTypes, structTypes } from '../support/arbitraries.js';
import { errorOf } from '../support/errors.js';
import { recorded } from '../support/fixtures.js';
import { schemaAnswers } from './replay.js';

const lines = recorded('schemas');
const schemas = structTypes(fc.oneof(scalarTypes, fc.constantFrom(VOID, charOf(3), varcharOf(0))));

function isFrozenOrRefused(work) {
  try {
    return Object.isFrozen(work());
  } catch (error) {
    if (!(error instanceof SchemacastError)) throw error;
    return true;
  }
}

describe('DDL', () => {
  test('is read and printed as Spark does it, or refused under the same condition', () => {
    expect(lines.length).toBeGreaterThan(200);
    for (const line of lines) {
      const [ours, theirs] = schemaAnswers(line);
      expect(ours).toEqual(theirs);
    }
  });

  test('round-trips, but for the nullability of items, which it cannot say', () => {
    const loosened = (type) =>
      isNested(type)
        ? withChildFields(
            type,
            childFields(type).map(({ name, dataType, nullable }) =>
              fieldOf(name, loosened(dataType), nullable || type.kind !== 'struct'),
            ),
          )
        : type;
    fc.assert(fc.property(schemas, (schema) => void expect(parseSchema(toDDL(schema))).toEqual(loosened(schema))));
  });

  test('carries any name and any comment', () => {
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...'`\'"\\%_nu0-/*r\n{') }));
    fc.assert(
      fc.property(text, text, (name, comment) => {
        const schema = structOf([fieldOf(name, TIMESTAMP, true, { comment })]);
        expect(parseSchema(toDDL(schema))).toEqual(schema);
      }),
    );
  });

  test('gives a type where one is written, and a struct for a list of fields', () => {
    const read = (text) => simpleString(parseType(text));
    expect(['INTERVAL DAY', 'date date', 'a: int', 'a int, b long', 'timestamp without time zone'].map(read)).toEqual([
      'interval day',
      'struct<date:date>',
      'struct<a:int>',
      'struct<a:int,b:bigint>',
      'timestamp_ntz',
    ]);
  });

  test('may spell out the default collation and the default precision of a timestamp', () => {
    expect(toDDL('a string collate utf8_binary, b timestamp(6)')).toBe('a STRING COLLATE UTF8_BINARY,b TIMESTAMP');
    expect(parseType('timestamp(6) without time zone')).toBe(TIMESTAMP_NTZ);
  });

  test('may start with a byte order mark', () => {
    expect(toDDL(parseSchema('\ufeffa int'))).toBe('a INT');
  });
});

describe('a mistyped schema', () => {
  test('is shown with a caret at the place, and the nearest type', () => {
    expect(errorOf(() => parseSchema('id bigint,\n  price decimel(9,2)')).message).toBe(
      [
        'line 2, character 9: "decimel" is not a Spark type. Did you mean DECIMAL?',
        '    price decimel(9,2)',
        '          ^',
      ].join('\n'),
    );
  });

  test.each([
    ['a bool', 'Did you mean BOOLEAN?'],
    ['a text', 'Did you mean STRING?'],
    ['a int64', 'Did you mean BIGINT?'],
    ['a IntegerType', 'Did you mean INTEGER?'],
    ['a: strng', 'Did you mean STRING?'],
    ['a double precision', 'Spark calls this type DOUBLE'],
    ['a int[]', 'ARRAY<INT>'],
    ['unit price int', 'goes in backticks'],
    ['unit-price int', 'needs backticks: `unit-price`'],
    ['netto größe int', 'goes in backticks'],
    ['größe int', 'needs backticks: `größe`'],
    ['città` int', 'needs backticks: `città`'],
    ["a int comment 'c", "this ' is never closed"],
    ['a array<int not null>', 'DDL cannot forbid null items'],
    ["a int comment 'c' not null", 'in that order'],
    ['int', 'A schema lists names with their types'],
    ['a struct<b: int', 'but the text ends'],
  ])('%s gets advice', (ddl, advice) => {
    expect(errorOf(() => parseSchema(ddl)).message).toContain(advice);
  });

  test.each([
    ['interval', 'calendar INTERVAL'],
    ['variant(3)', 'VARIANT(3)'],
    ['time(1,2)', 'TIME(1,2)'],
  ])('%s is refused by name, in DDL and in JSON', (type, name) => {
    for (const schema of [`a array<${type}>`, { type: 'struct', fields: [{ name: 'a', type }] }])
      expect(errorOf(() => parseSchema(schema))).toMatchObject({
        code: 'UNSUPPORTED_DATATYPE',
        message: expect.stringContaining(name),
      });
  });

  test('gets a short message that cannot steer a terminal', () => {
    const { message } = errorOf(() => parseSchema(`${'c int, '.repeat(500)}\x1b[2J ${'x'.repeat(5000)}`));
    expect(message.length).toBeLessThan(400);
    expect(message).not.toContain('\x1b');
  });
});

describe('Spark JSON', () => {
  const struct = (field) => ({ type: 'struct', fields: [{ name: 'a', type: 'long', ...field }] });

  test('as Spark writes it is read and written back', () => {
    for (const { json } of lines.filter((line) => line.json && !line.error))
      expect(toSparkJson(parseSchema(JSON.stringify(json)))).toEqual(json);
  });

  test('round-trips as text and as an object, with any metadata', () => {
    fc.assert(
      fc.property(schemas, fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 2 })), (inner, drawn) => {
        const schema = structOf([fieldOf('outer', inner, false, JSON.parse(JSON.stringify(drawn)))]);
        expect(parseSchema(toSparkJson(schema))).toEqual(schema);
        expect(parseSchema(JSON.stringify(toSparkJson(schema)))).toEqual(schema);
      }),
    );
  });

  test('may leave out nullability and metadata, and may be a lone type', () => {
    expect(parseSchema(struct())).toEqual(parseSchema('a long'));
    expect([parseType('"integer"'), parseType('"null"')]).toEqual([parseType('int'), VOID]);
  });

  test('keeps a metadata key named __proto__ as data', () => {
    const text =
      '{"type":"struct","fields":[{"name":"a","type":"long","nullable":true,"metadata":{"__proto__":{"x":1}}}]}';
    expect(JSON.stringify(toSparkJson(text))).toBe(text);
  });

  test.each([
    [
      struct({ nulable: false }),
      'field a: "nulable" is not one of the keys name, type, nullable, metadata. Did you mean nullable?',
    ],
    [struct({ nullable: 'false' }), 'nullable must be true or false'],
    [struct({ type: { type: 'array' } }), 'field a.element: '],
    [struct({ type: { type: 'udt', class: 'VectorUDT' } }), 'user-defined type'],
    [struct({ metadata: { __COLLATIONS: { a: 'spark.UTF8_LCASE' } }, type: 'long' }), 'Only text has a collation'],
    [struct({ name: 7 }), 'Field 1 must be'],
    [{ type: 'strcut', fields: [] }, 'Did you mean struct?'],
    [{ type: 'array', elementType: 'long' }, 'not the type array<bigint>'],
    ['{"type": "struct",', 'starts like JSON'],
    [undefined, 'not undefined'],
    [['a', 'b'], 'not an array'],
  ])('that is malformed is refused with the cause: %j', (schema, cause) => {
    expect(errorOf(() => parseSchema(schema)).message).toContain(cause);
  });
});

describe('limits', () => {
  const nested = (depth) => `a ${'array<'.repeat(depth - 1)}int${'>'.repeat(depth - 1)}`;
  const wide = (count) => Array.from({ length: count }, (_, at) => `c${at} int`).join(',');

  test('a schema at a limit is read, in DDL and in JSON', () => {
    const deep = parseSchema(nested(LIMITS.depth));
    expect(parseSchema(toSparkJson(deep))).toEqual(deep);
    expect(parseSchema(wide(LIMITS.columns)).fields).toHaveLength(LIMITS.columns);
  });

  test('one past a limit is refused', () => {
    const deepJson = `${'{"type":"array","elementType":'.repeat(5000)}"long"${'}'.repeat(5000)}`;
    const texts = [
      nested(LIMITS.depth + 1),
      nested(50_000),
      deepJson,
      wide(LIMITS.columns + 1),
      ' '.repeat(LIMITS.schemaLength + 1),
    ];
    expect(texts.map((text) => errorOf(() => parseSchema(text)).code)).toEqual(texts.map(() => 'LIMIT_EXCEEDED'));
  });
});

describe('any input gives a frozen type or a SchemacastError', () => {
  test('recorded DDL with pieces cut, moved and added', () => {
    const piece = fc.constantFrom(
      ...'`\'"\\<>(),:-!{',
      '',
      '/*',
      '*/',
      '--',
      ' not ',
      ' to ',
      "r'",
      '\\U',
      '\ud800',
      '1e9',
    );
    fc.assert(
      fc.property(fc.constantFrom(...lines), fc.nat(), fc.nat(4), piece, ({ ddl }, at, cut, added) => {
        const start = at % (ddl.length + 1);
        const text = ddl.slice(0, start) + added + ddl.slice(start + cut);
        return isFrozenOrRefused(() => parseSchema(text)) && isFrozenOrRefused(() => parseType(text));
      }),
      { numRuns: 10 * fc.readConfigureGlobal().numRuns },
    );
  });

  test('objects with the keys of types and values of any kind', () => {
    const key = fc.constantFrom(
      ...'kind type fields name dataType elementType keyType valueType nullable metadata length precision scale startField endField'.split(
        ' ',
      ),
    );
    const word = fc.constantFrom(...'struct array map char decimal long day day_time_interval constructor'.split(' '));
    const odd = fc.constantFrom(Symbol('s'), () => 1, Object.create(null), new Date(0), 1n);
    const values = fc.anything({
      key,
      values: [word, word, odd, fc.integer(), fc.boolean(), fc.constant(null)],
      maxDepth: 4,
    });
    const rooted = fc
      .tuple(fc.constantFrom('kind', 'type'), word, fc.dictionary(key, values, { maxKeys: 2 }))
      .map(([tag, kind, rest]) => ({ ...rest, [tag]: kind }));
    fc.assert(
      fc.property(
        fc.oneof(values, rooted),
        (value) => isFrozenOrRefused(() => parseType(value)) && isFrozenOrRefused(() => parseSchema(value)),
      ),
      { numRuns: 5 * fc.readConfigureGlobal().numRuns },
    );
  });
});

test.each([
  ['s struct<a-b int ?>', 'PARSE_SYNTAX_ERROR'],
  ['s struct<z int, città int ?>', 'PARSE_SYNTAX_ERROR'],
  ['s struct<z:int not null, `n` città ?>', 'PARSE_SYNTAX_ERROR'],
  ['s struct<a-b int>', 'INVALID_IDENTIFIER'],
  ['s struct<a-b int> ?', 'INVALID_IDENTIFIER'],
  ['s struct<z:int not null, `n`: città `x`>', 'INVALID_IDENTIFIER'],
  ['s struct<z:decimal(3,1), a-b int ?>', 'INVALID_IDENTIFIER'],
  ['s struct<z int comment "x", a-b int ?>', 'INVALID_IDENTIFIER'],
  ['z int, a-b int ?', 'INVALID_IDENTIFIER'],
])('of a bad name and bad syntax, the one that Spark meets first is reported: %s', (ddl, code) => {
  expect(errorOf(() => parseSchema(ddl)).code).toBe(code);
});
