import { expect, test } from 'vitest';
import { asSparkType, fromSparkType, parseType, toSparkJson } from '../../../src/index.js';
import { recorded } from '../../support/fixtures.js';

const REFUSED = 'UNSUPPORTED_DATATYPE';
const words = (text) => text.split(' ');
const spellings = (names) => words(names).flatMap((name) => [`'${name}'`, `np.dtype('${name}')`, `np.${name}`]);
const all = (inputs, answer) => Object.fromEntries(inputs.map((input) => [input, answer]));
const unsigned = (bits) => [`'UInt${bits}'`, `pd.UInt${bits}Dtype()`];

/** Inputs for which no function of PySpark's gives our answer, by the reason. */
const DEPARTURES = {
  'an unsigned integer or a half takes the narrowest type that holds every value': {
    ...all([...spellings('uint8 ubyte B u1'), ...unsigned(8), 'pd.ArrowDtype(pa.uint8())'], 'smallint'),
    ...all([...spellings('uint16 H'), ...unsigned(16)], 'int'),
    ...all(spellings('uint32 I u4'), 'bigint'),
    ...all([...spellings('uint64 L'), ...unsigned(64)], 'decimal(20,0)'),
    ...all([...spellings('float16 half e f2'), 'pa.float16()'], 'float'),
  },
  'PySpark refuses it, but a Spark type holds every value': {
    bytearray: 'binary',
    'type(None)': 'void',
    ...all(['Optional[int]', 'int | None', 'np.longlong', 'pd.Int64Dtype'], 'bigint'),
    ...all(['List[Optional[int]]', 'tuple[int, ...]', 'Set[int]', 'Sequence[int]'], 'array<bigint>'),
    'Optional[List[str]]': 'array<string>',
    ...all(['Dict[str, int]', 'dict[str, int]'], 'map<string,bigint>'),
    'list[dict[str, int]]': 'array<map<string,bigint>>',
    'Tuple[int, str]': 'struct<_1:bigint,_2:string>',
    ...all([...spellings('U10 <U10'), 'pa.uuid()', 'pa.run_end_encoded(pa.int32(), pa.string())'], 'string'),
    "np.dtype('S5')": 'binary',
    ...all(['pd.Timedelta', ...spellings('m timedelta64')], 'interval day to second'),
    ...all(spellings('M datetime64'), 'timestamp'),
  },
  'NumPy has retired the alias, but old code still has it': {
    'np.int': 'bigint',
    'np.float': 'double',
    ...all(['np.str', 'np.unicode_'], 'string'),
    'np.string_': 'binary',
  },
  'byte order does not change the values': all(spellings('>i4'), 'int'),
  'a count of days is a date, as createDataFrame has it': { "np.dtype('datetime64[D]')": 'date' },
  'the dtype does not name its values, and pandas mostly keeps text in it': all(
    ["'object'", "'O'", 'pd.Categorical', 'pd.CategoricalDtype'],
    'string',
  ),
  'PySpark gives a struct with no fields, which keeps no value': all(
    ["'period[D]'", "pd.PeriodDtype('M')", 'pd.Series([pd.Categorical([4, 5])])'],
    REFUSED,
  ),
  'PySpark gives a decimal that Spark cannot have': {
    'pa.decimal128(5, -2)': 'decimal(7,0)',
    'pa.decimal256(50, 2)': REFUSED,
  },
  'it is what our reader of Arrow data gives': {
    ...all(["pa.time32('s')", "pa.time32('ms')", "pa.time64('us')", "pa.time64('ns')"], 'string'),
    'pa.bool8()': 'boolean',
  },
  'timestampType holds within a list too, where PySpark forgets it': {
    'List[datetime.datetime]': 'array<timestamp_ntz>',
  },
  'a hint of datetime.time is a TIME, as a column of them is in PySpark': { 'datetime.time': 'time(6)' },
};

/** Where PySpark's functions disagree, the one that keeps the values. */
const PREFERRED = {
  arrow: 'from_arrow_type',
  numpy: 'createDataFrame(ndarray)',
  pandas: 'createDataFrame(DataFrame), pandas 3',
};

function attempt(work) {
  try {
    return work();
  } catch (error) {
    return error.code ?? error;
  }
}

const json = (type) => JSON.stringify(toSparkJson(type));
const lines = recorded('mappings');
const cases = (direction) => lines.filter((line) => line.direction === direction);

function questions() {
  const groups = new Map();
  for (const line of cases('toSpark')) {
    const timestampType = line.via.includes('prefer_timestamp_ntz') ? 'timestamp_ntz' : undefined;
    const key = `${line.system} ${line.input} ${timestampType}`;
    if (!groups.has(key)) groups.set(key, { ...line, options: { timestampType }, answers: new Map() });
    if (line.output) groups.get(key).answers.set(line.via, line.output);
  }
  return [...groups.values()];
}

test("every recorded type gets PySpark's answer, or a departure that has a reason", () => {
  const departures = new Map(Object.values(DEPARTURES).flatMap(Object.entries));
  const [wrong, needed] = [[], new Set()];
  for (const { system, input, options, answers } of questions()) {
    // These two are recorded with the integers that an array happened to hold; as_spark_type refuses them.
    const isByValues = system === 'numpy' && /^'(object|O)'$/.test(input);
    const answer = isByValues ? undefined : (answers.get(PREFERRED[system]) ?? [...answers.values()][0]);
    const theirs = answer === undefined ? REFUSED : attempt(() => json(parseType(answer)));
    const ours = attempt(() => json(asSparkType(input, system, options)));
    const departure = isByValues ? undefined : departures.get(input);
    const expected = departure === undefined ? theirs : departure === REFUSED ? REFUSED : json(parseType(departure));
    if (ours === theirs) continue;
    if (ours === expected) needed.add(input);
    else wrong.push({ system, input, ours, theirs });
  }
  expect(wrong).toEqual([]);
  expect(questions().length).toBeGreaterThan(400);
  const idle = Object.entries(DEPARTURES).filter(([, inputs]) => !Object.keys(inputs).some((key) => needed.has(key)));
  expect(idle.map(([reason]) => reason)).toEqual([]);
});

test('an Arrow type is the same whether it is printed or built', () => {
  // pyarrow does not print that a map's values are never null.
  const printable = cases('toSpark').filter(({ printed, input }) => printed && !input.includes("'value'"));
  const read = (key) => printable.map((line) => attempt(() => json(asSparkType(line[key], 'arrow'))));
  expect(read('printed')).toEqual(read('input'));
});

/** Answers of ours that PySpark does not give, by system and Spark type. */
const DEPARTURES_BACK = {
  'char and varchar hold text, as toPandas has it': (system, input, options) =>
    /char/.test(input) && fromSparkType('string', system, options),
  'Arrow has an interval of months, which we write': (system, input) =>
    system === 'arrow' && input === 'interval year to month' && 'month_interval',
  'a variant is an object in pandas, as toPandas has it': (system, input) =>
    system === 'pandas' && input === 'variant' && 'object',
};

test("every recorded Spark type comes back as PySpark's type, or a departure that has a reason", () => {
  const wrong = [];
  for (const { id, system, via, input, output = REFUSED } of cases('fromSpark')) {
    const options = { pandasVersion: via.endsWith('2') ? 2 : 3, nullableDtypes: via.includes('extension') };
    const ours = attempt(() => fromSparkType(input, system, options));
    // A type does not say whether there is a null: the dtype is that without one, and a warning tells of the loss.
    const isWidened = via.includes('with nulls') && /^(boolean|\w*int)$/.test(input);
    const expected = isWidened
      ? cases('fromSpark').find((line) => line.id === id.replace('with nulls', 'without nulls')).output
      : output;
    const departs = Object.values(DEPARTURES_BACK).some((answer) => answer(system, input, options) === ours);
    if (ours !== expected && !departs) wrong.push({ id, ours, expected });
  }
  expect(wrong).toEqual([]);
});
