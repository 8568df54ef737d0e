// Generated plans with dirty rows. Each is data alone: `{ name, source, target, policy, rows }`.

import fc from 'fast-check';
import { canCast } from '../../../src/casts/matrix.js';
import { plan, toSparkSql } from '../../../src/index.js';
import { childFields, withChildFields } from '../../../src/types/children.js';
import * as nodes from '../../../src/types/nodes.js';
import { parseType } from '../../../src/types/parse.js';
import { formatPath } from '../../../src/types/path.js';
import { isNested } from '../../../src/types/traits.js';
import { cells, decimalTypes, intervalTypes } from '../../support/arbitraries.js';
import { seed } from '../../support/seed.js';
import { DATE_SPELLINGS, MOMENTS, NUMBER_SPELLINGS, NUMBERS, TIMES, WORDS } from './texts.js';

const { STRING, fieldOf, structOf } = nodes;
const PLAIN = 'boolean,byte,short,int,long,float,double,string,binary,date,timestamp,timestamp_ntz'
  .split(',')
  .map((name) => parseType(name));
export const ZONES = ['UTC', 'America/New_York', 'Europe/London', 'America/Toronto', 'Pacific/Apia', '+05:30'];
const NAMES = [
  'a',
  'Id',
  'a.b',
  'two words',
  'back`tick',
  "it's",
  '"q"',
  'c:\\n',
  '$\x7benv:HOME}',
  'line\nend',
  'select',
  'größe',
  '__proto__',
  '_a_value',
  'x;--',
];

let draws = 0;
const draw = (arbitrary) => fc.sample(arbitrary, { seed: seed * 1_000_003 + draws++, numRuns: 1, unbiased: true })[0];
export const pick = (choices) => choices[draw(fc.nat(choices.length - 1))];
export const chance = (percent) => draw(fc.nat(99)) < percent;
export const some = (choices, count) => draw(fc.shuffledSubarray(choices, { minLength: count, maxLength: count }));
const lengthTypes = () => [nodes.charOf(pick([1, 4, 11])), nodes.varcharOf(pick([0, 3, 10]))];
const scalars = () => [...PLAIN, draw(decimalTypes), nodes.decimalOf(9, 2), ...lengthTypes(), draw(intervalTypes)];

function isExpressible(from, to, { casts, timeZone }) {
  try {
    return Boolean(toSparkSql(plan(structOf([fieldOf('v', from)]), structOf([fieldOf('v', to)]), { casts, timeZone })));
  } catch (error) {
    if (error.code === 'UNSUPPORTED_IN_SQL') return false;
    throw error;
  }
}

const targetsOf = (from, policy) =>
  scalars().filter((to) => canCast(from, to, policy.casts) && isExpressible(from, to, policy));

function cellOf(type, nullable = true) {
  if (nullable && chance(12)) return null;
  const children = () => childFields(type).map((field) => cellOf(field.dataType, field.nullable));
  const several = () => Array.from({ length: pick([0, 1, 2, 3]) }, children);
  if (type.kind === 'struct') return children();
  if (type.kind === 'array') return several().map(([item]) => item);
  if (type.kind === 'map') return [...new Map(several())];
  if (type.kind === 'string' && chance(80)) return pick(pick([NUMBERS, NUMBERS, TIMES, WORDS]));
  if (type.kind.startsWith('timestamp') && chance(50)) return BigInt(Date.parse(pick(MOMENTS))) * 1000n;
  if (type.kind === 'date' && chance(50)) return Math.floor(Date.parse(pick(MOMENTS)) / 864e5);
  return draw(cells(type, false));
}

/** One source column that is read into many targets, each under its own settings. */
export function fanOut(name, from, values, targets, policy) {
  return {
    name,
    source: structOf([fieldOf('v', from)]),
    target: structOf(targets.map(([to], index) => fieldOf(`c${index}`, to))),
    policy: {
      ...policy,
      columns: Object.fromEntries(targets.map(([, settings], index) => [`c${index}`, { from: 'v', ...settings }])),
    },
    rows: values.map((value) => [value]),
  };
}

/** A type into all that it can become. Each target shows its values, and names its errors in the rows that one rejects. */
function sweep(from, values, casts) {
  const policy = { casts, onInvalid: 'null', timeZone: pick(ZONES), nanAsNull: chance(25) };
  const targets = targetsOf(from, policy).map((to) => [to, { onLoss: pick(['warn', 'invalid']) }]);
  return fanOut(`${from.kind} to every type, by ${casts} casts`, from, values, targets, policy);
}

function typedSweeps() {
  const sources = [...PLAIN.filter((type) => type !== STRING), draw(decimalTypes), draw(intervalTypes)];
  return sources.map((from) =>
    sweep(
      from,
      Array.from({ length: 80 }, () => cellOf(from)),
      chance(30) ? 'legacy' : 'ansi',
    ),
  );
}

function textSweeps() {
  const texts = [null, ...NUMBERS, ...TIMES, ...WORDS];
  const policy = { onInvalid: 'null', onLoss: 'invalid', nullValues: ['NA', "n'a"] };
  const numeric = () => pick([nodes.INTEGER, nodes.DOUBLE, nodes.decimalOf(9, 2), nodes.decimalOf(20, 3)]);
  const times = PLAIN.slice(-3);
  const zoned = some(ZONES, 3).flatMap((timeZone) => times.map((to) => [to, { timeZone }]));
  const dated = DATE_SPELLINGS.map((format) => [
    pick(times),
    { format, timeZone: format.includes('[X') ? 'UTC' : pick(ZONES) },
  ]);
  return [
    sweep(STRING, texts, 'ansi'),
    sweep(STRING, texts, 'legacy'),
    fanOut('text to times, in several zones', STRING, TIMES, zoned, policy),
    fanOut('text to times, by patterns', STRING, TIMES, dated, policy),
    fanOut(
      'text to numbers, by spellings',
      STRING,
      NUMBERS,
      NUMBER_SPELLINGS.map((rules) => [numeric(), rules]),
      policy,
    ),
  ];
}

function typeOf(depth) {
  if (depth === 0 || chance(40)) return chance(40) ? STRING : pick([...PLAIN, draw(decimalTypes)]);
  if (chance(50)) return structTypeOf(depth - 1, pick([1, 2, 3]));
  return chance(60) ? nodes.arrayOf(typeOf(depth - 1)) : nodes.mapOf(pick([STRING, nodes.LONG]), typeOf(depth - 1));
}

const structTypeOf = (depth, width) => structOf(some(NAMES, width).map((name) => fieldOf(name, typeOf(depth))));

const DEFAULTS = [
  ['string', "it's \\ `$\x7bx}`\n"],
  ['char(4)', 'ab'],
  ['long', '-9223372036854775808'],
  ['decimal(9,2)', '-0.5'],
  ['double', 'NaN'],
  ['timestamp', '2021-11-07 01:30:00.000001'],
  ['date', '0001-01-01'],
  ['binary', [0, 255]],
  ['interval day to second', '-1 02:03:04.5'],
  ['array<int>', [1, null]],
  ['map<string,struct<x:tinyint>>', { k: { x: 1 } }],
  ['int', null],
];

/** A target for a source type: retyped, reordered, tightened, with fields gone and new. It adds to `policy.columns`. */
function mutated(from, path, policy) {
  if (!isNested(from)) return chance(25) ? from : pick(targetsOf(from, policy));
  if (path.length > 0 && chance(8) && isExpressible(from, STRING, policy)) return STRING;
  const fields = childFields(from).map(({ name, dataType }) => {
    const isKey = from.kind === 'map' && name === 'key';
    const type = isKey
      ? pick([dataType, nodes.INTEGER, nodes.varcharOf(3)])
      : mutated(dataType, [...path, name], policy);
    return fieldOf(name, type, !chance(path.length > 0 ? 10 : 4));
  });
  if (from.kind !== 'struct') return withChildFields(from, fields);
  const [type, value] = pick(DEFAULTS);
  const added = chance(50) ? [fieldOf('new', parseType(type))] : [];
  const dropped = fields.length > 1 && chance(60) ? pick(fields) : undefined;
  const kept = [...fields.filter((field) => field !== dropped), ...added];
  if (added.length > 0) policy.columns[formatPath([...path, 'new'])] = { default: value };
  for (const key of Object.keys(policy.columns))
    if (dropped && key.startsWith(`${formatPath([...path, dropped.name])}.`)) delete policy.columns[key];
  return structOf(some(kept, kept.length));
}

function nestedCase(index) {
  const source = structTypeOf(2, 5);
  const policy = {
    casts: chance(20) ? 'legacy' : 'ansi',
    onInvalid: 'null',
    onLoss: pick(['warn', 'invalid', 'allow']),
    extra: ['rescue', 'drop', 'rescue', 'keep'][index % 4],
    timeZone: pick(ZONES),
    nullValues: pick([[], ['', 'NA']]),
    nanAsNull: chance(50),
    columns: {},
  };
  const target = mutated(source, [], policy);
  policy.columns[formatPath([pick(target.fields).name])] ??= { onInvalid: 'reject' };
  const sparsely = (field) => (chance(20) ? null : cellOf(field.dataType));
  const rows = Array.from({ length: 60 }, () => source.fields.map(sparsely));
  return { name: `nested schema ${index + 1}`, source, target, policy, rows };
}

export function generatedCases(nested) {
  return [...textSweeps(), ...typedSweeps(), ...Array.from({ length: nested }, (_, index) => nestedCase(index))];
}
