import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asSparkType, plan, SchemacastError, schemaFrom, simpleString, toDDL } from '../../../src/index.js';
import { SYSTEMS, tableOf } from '../../../src/mappings/dtypes/tables.js';
import { originOf } from '../../../src/types/origin.js';
import { errorOf } from '../../support/errors.js';

function expectTypes(system, answers, options = {}) {
  const found = Object.keys(answers).map((text) => [text, simpleString(asSparkType(text, system, options))]);
  expect(Object.fromEntries(found)).toEqual(answers);
}

test('with no system, it reads what a Python user would type', () => {
  expectTypes(undefined, {
    ' typing.Dict[ str , typing.List[np.float32 | None] ] ': 'map<string,array<float>>',
    'None | list["Decimal"]': 'array<decimal(38,18)>',
    'Union[int, None, np.int64]': 'bigint',
    'Annotated[date, "a, b]"]': 'date',
    "Literal['a', 'b']": 'string',
    'collections.abc.Mapping[str, bytes]': 'map<string,binary>',
    "TypedDict('T', {'a: b': int, \"it's\": list[str],})": "struct<a: b:bigint,it's:array<string>>",
    "<class 'datetime.datetime'>": 'timestamp',
    'np.ndarray[Any, np.dtype[np.uint8]]': 'array<smallint>',
    'pa.struct([("a", "int8")])': 'struct<a:tinyint>',
    'list[pa.timestamp("us")]': 'array<timestamp_ntz>',
    float: 'double',
    Int16: 'smallint',
    '|b1': 'boolean',
    'int8[pyarrow]': 'tinyint',
  });
});

test("NumPy's codes are read by rule", () => {
  expectTypes('numpy', {
    '>u2': 'int',
    '|S300': 'binary',
    str160: 'string',
    'M8[10ms]': 'timestamp',
    'datetime64[W]': 'date',
    'm8[Y]': 'interval year to month',
    'np.dtypes.StringDType()': 'string',
    "np.dtype([('a', '<i4'), ('b', float, (2, 3)), ('c', [('d', '?')])])":
      'struct<a:int,b:array<array<double>>,c:struct<d:boolean>>',
  });
});

test("pandas' dtypes are read as the type of their values", () => {
  expectTypes('pandas', {
    "CategoricalDtype(categories=['2020-01-01'], ordered=False, categories_dtype=datetime64[us])": 'timestamp',
    'pd.CategoricalDtype(categories=[1, 2.5])': 'double',
    "Sparse[datetime64[ns], np.datetime64('NaT','ns')]": 'timestamp',
    'Sparse[int, 0]': 'bigint',
    '<StringDtype(na_value=<NA>)>': 'string',
    'float[pyarrow]': 'float',
    'struct<a b: decimal128(5, 2), c: list<item: date32[day]>>[pyarrow]': 'struct<a b:decimal(5,2),c:array<date>>',
    "pd.Series([Decimal('100.5'), Decimal('0.125')])": 'decimal(6,3)',
  });
});

test('timestampType decides the times that have no zone, and only those', () => {
  const answers = {
    'datetime64[ns]': 'timestamp_ntz',
    'datetime64[s, UTC+01:00]': 'timestamp',
    "pd.DatetimeTZDtype('ms', 'UTC')": 'timestamp',
    'timestamp[us, tz=UTC][pyarrow]': 'timestamp',
  };
  expectTypes('pandas', answers, { timestampType: 'timestamp_ntz' });
});

test("R's classes are read as class(), a tibble and a constructor write them", () => {
  expectTypes('r', {
    integer: 'int',
    numeric: 'double',
    double: 'double',
    character: 'string',
    factor: 'string',
    logical: 'boolean',
    raw: 'binary',
    Date: 'date',
    'bit64::integer64': 'bigint',
    'c("POSIXct", "POSIXt")': 'timestamp',
    '[1] "ordered" "factor"': 'string',
    '<dbl>': 'double',
    'character(0)': 'string',
  });
});

test("the names in Arrow's printed structs may hold brackets, commas and colons", () => {
  const type = asSparkType("struct<a, b: int8, x>y: struct<it's (1: bool, ]: map<string, int8>>, t:z: null>", 'arrow');
  expect(simpleString(type)).toBe("struct<a, b:tinyint,x>y:struct<it's (1:boolean,]:map<string,tinyint>>,t:z:void>");
  expect(errorOf(() => asSparkType('struct<a: itn8, b: int8>', 'arrow')).message).toContain('Did you mean int8?');
});

test('the koalas profile refuses what Koalas did, however it is spelled', () => {
  const refused = `pd.Timedelta; timedelta64[ns]; pd.Categorical; pd.CategoricalDtype(['a']); category; Sparse[int64];
    pd.SparseDtype(); datetime64[ns, UTC]; pd.DatetimeTZDtype(tz='UTC'); UInt8; pd.UInt64Dtype(); boolean;
    pd.BooleanDtype; string[pyarrow]; List[pd.StringDtype]`;
  for (const text of refused.split(';')) {
    expect(errorOf(() => asSparkType(text, 'pandas', { profile: 'koalas' })).message).toContain('Koalas');
    expect(asSparkType(text, 'pandas')).toHaveProperty('kind');
  }
  expectTypes('pandas', { Int8: 'tinyint', bool: 'boolean', 'datetime64[ns]': 'timestamp' }, { profile: 'koalas' });
});

test('a refusal gives the reason and the way out, and a slip gets the nearest name', () => {
  expect(errorOf(() => asSparkType('List[complex]'))).toMatchObject({
    code: 'UNSUPPORTED_DATATYPE',
    message: expect.stringMatching(/"complex" has no Spark type.*two columns/),
  });
  expect(errorOf(() => asSparkType('flaot64', 'pandas'))).toMatchObject({
    code: 'UNKNOWN_DTYPE',
    message: '"flaot64" is not a type of pandas. Did you mean Float64?',
  });
  expect(errorOf(() => asSparkType('Dict[str]')).message).toContain('as in dict[str, int]');
  const malformed = ['', 'List[int', 'List[int]]', 'List[int][str]', 'Optional[]', 'int |', 'constructor'];
  for (const text of [...malformed, '__proto__', 'datetime64[xs]', 'pa.int8(3)', 'pa.decimal128(0, 0)'])
    expect(errorOf(() => asSparkType(text)).code, text).toBe('UNKNOWN_DTYPE');
});

test('wrong arguments are named', () => {
  const calls = [
    () => asSparkType(1),
    () => asSparkType('int', 'julia'),
    () => asSparkType('int', 'pandas', { profil: 'koalas' }),
    () => asSparkType('int', 'pandas', { pandasVersion: 1 }),
    () => asSparkType('int', 'pandas', null),
    () => schemaFrom('pandas', null),
    () => schemaFrom('pandas', ['int64']),
    () => schemaFrom('pandas', { a: null }),
  ];
  for (const call of calls) expect(errorOf(call).code).toBe('INVALID_ARGUMENT');
});

test('a schema reports all of its bad columns at once', () => {
  const { problems } = errorOf(() => schemaFrom('pandas', { a: 'period[D]', b: 'int8', 'c.d': 'nonsense' }));
  expect(problems.map(({ code, path }) => [code, path])).toEqual([
    ['UNSUPPORTED_DATATYPE', 'a'],
    ['UNKNOWN_DTYPE', '`c.d`'],
  ]);
});

test('pairs keep the order of names that look like numbers, and __proto__ is a name', () => {
  const columns = new Map([
    ['__proto__', 'int'],
    ['2020', 'str'],
  ]);
  expect(simpleString(schemaFrom('python', columns))).toBe('struct<__proto__:bigint,2020:string>');
});

test('pasted df.dtypes is a schema', () => {
  const pasted = `>>> df.dtypes\r
order  id                        Int64
dtype:                          object
at         datetime64[ns, Europe/Paris]
tags         list<item: int32>[pyarrow]
dtype: object
`;
  expect(toDDL(schemaFrom('pandas', pasted))).toBe('`order  id` BIGINT,`dtype:` STRING,at TIMESTAMP,tags ARRAY<INT>');
  expect(toDDL(schemaFrom('pandas', 'a b int8\nc datetime64[ns, UTC]'))).toBe('`a b` TINYINT,c TIMESTAMP');
});

test('a paste from which pandas left columns out is refused', () => {
  const pasted = 'c0     int64\n       ...  \nc69    int64\nLength: 70, dtype: object';
  expect(errorOf(() => schemaFrom('pandas', pasted)).message).toContain('to_dict');
});

test('where no type is sure to hold the values, a schema takes the nearest and says so', () => {
  expect(errorOf(() => asSparkType('decimal256(50, 2)', 'arrow')).code).toBe('UNSUPPORTED_DATATYPE');
  const [field] = schemaFrom('arrow', { a: 'decimal256(50, 2) not null' }).fields;
  expect(field).toMatchObject({ dataType: { precision: 38, scale: 2 }, nullable: false });
  expect(originOf(field).limit).toBe('values must fit DECIMAL(38,2)');
});

test('a plan shows and grades what the source can lose, at any depth', () => {
  const warnings = [];
  const columns = { a: 'list[Decimal]', b: 'tuple[str, int]' };
  const source = schemaFrom('python', columns, { onWarning: (message) => warnings.push(message) });
  const { steps } = plan(source, toDDL(source));
  expect(steps.find(({ path }) => path === 'a')).toMatchObject({
    grade: 'lossy',
    notes: [expect.stringContaining('python list[Decimal]: values are rounded to 18 places')],
  });
  expect(steps.find(({ path }) => path === 'b._2')).toMatchObject({ grade: 'checked' });
  expect(warnings).toHaveLength(3);
  expect(warnings[2]).toBe('column b._2: int: values must fit in 64 bits');
});

function outcomeOf(text, system) {
  try {
    return asSparkType(text, system).kind;
  } catch (error) {
    if (error instanceof SchemacastError) return error.code;
    throw error;
  }
}

test('any text gives a type or a SchemacastError', () => {
  const names = SYSTEMS.flatMap((system) => tableOf(system).toSpark.flatMap((row) => row.names[0]));
  const marks = [
    ...'[](){}<>\'",|:=\\ .0',
    ': ',
    ', ',
    '[pyarrow]',
    'pa.',
    'pa.field',
    'np.',
    ' not null',
    '...',
    '-1',
  ];
  const { text } = fc.letrec((tie) => ({
    word: fc.oneof(fc.constantFrom(...names), fc.constantFrom(...marks, "'a'", "'us'", '5', '')),
    call: fc
      .tuple(tie('word'), fc.constantFrom('[]', '()', '<>', '{}'), fc.array(tie('text'), { maxLength: 3 }))
      .map(([head, [open, close], parts]) => `${head}${open}${parts.join(', ')}${close}`),
    soup: fc.array(tie('word'), { maxLength: 6 }).map((parts) => parts.join('')),
    text: fc.oneof({ maxDepth: 3 }, tie('word'), tie('call'), tie('soup')),
  }));
  const property = fc.property(fc.oneof(text, text, fc.string({ unit: 'binary' })), (given) => {
    for (const system of SYSTEMS) expect(outcomeOf(given, system)).toBeTypeOf('string');
  });
  fc.assert(property, { numRuns: 500 });
});

test('deep nesting and huge text are refused', () => {
  const nested = (open, inside, close, depth) => open.repeat(depth) + inside + close.repeat(depth);
  expect(outcomeOf(nested('List[', 'int', ']', 99))).toBe('array');
  const tooMuch = [
    nested('List[', 'int', ']', 5000),
    nested('pa.list_(', 'pa.int8()', ')', 5000),
    `${nested('struct<a: ', 'int8', '>', 2000)}[pyarrow]`,
    `pd.Series(${nested('[', '1', ']', 5000)})`,
    `[('a', 'i4', (${'1,'.repeat(50_000)}))]`,
    `tuple[${'str,'.repeat(20_001)}]`,
    'x'.repeat(10_000_000),
  ];
  for (const text of tooMuch) expect(outcomeOf(text), text.slice(0, 20)).toBe('LIMIT_EXCEEDED');
  for (const system of SYSTEMS)
    for (const unit of ['[', "'", '1', 'a ', 'struct<,'])
      expect(outcomeOf(`x${unit.repeat(30_000)}>`, system)).toBe('UNKNOWN_DTYPE');
});
