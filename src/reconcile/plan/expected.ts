// What a column takes, in words for the person who must mend a file and knows no type's name.

import { hasWords, wordsOf } from '../../casts/kernels/reading/words.js';
import { formatsOf } from '../../casts/text-parsing.js';
import { printable, shorten } from '../../errors/quote.js';
import type { DataType, DecimalType } from '../../types/model.js';
import { formatPath } from '../../types/path.js';
import { sqlString } from '../../types/print.js';
import type { RejectError } from '../report.js';
import type { Rule } from '../rules/rule.js';
import { extrasWithin, optionsOf, type Source, type StepNode, type StepTree, type ValueSettings } from './steps.js';

export type Expectation = Required<Pick<RejectError, 'sourceColumn' | 'expected'>>;

export const WHOLE_RECORD: Expectation = { sourceColumn: null, expected: 'a record that can be split into columns' };
const NOTHING = 'no value, since the target has no such column';

export const amount = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function decimalWords({ precision, scale }: DecimalType): string {
  if (scale === 0) return `a whole number of at most ${amount(precision, 'digit')}`;
  const whole = precision === scale ? 'between -1 and 1' : `and ${amount(precision - scale, 'digit')} before them`;
  return `a number with at most ${amount(scale, 'decimal')} ${whole}`;
}

function typeWords(type: DataType): [words: string, example?: string] {
  switch (type.kind) {
    case 'void':
      return ['no value'];
    case 'boolean':
      return ['true or false'];
    case 'byte':
      return ['a whole number from -128 to 127'];
    case 'short':
      return ['a whole number from -32768 to 32767'];
    case 'integer':
      return ['a whole number from -2147483648 to 2147483647'];
    case 'long':
      return ['a whole number'];
    case 'float':
    case 'double':
      return ['a number'];
    case 'decimal':
      return [decimalWords(type)];
    case 'string':
      return ['text'];
    case 'char':
    case 'varchar':
      return [`text of at most ${amount(type.length, 'character')}`];
    case 'binary':
      return ['bytes'];
    case 'date':
      return ['a date', '2025-12-31'];
    case 'timestamp':
    case 'timestamp_ntz':
      return ['a date and time', '2025-12-31 23:59:00'];
    case 'time':
      return ['a time of day', '23:59:00'];
    case 'day_time_interval':
    case 'year_month_interval':
      return [`a length of time, as an ${sqlString(type)}`];
    case 'variant':
      return ['a JSON value'];
    case 'array':
      return ['a list'];
    case 'map':
      return ['an object whose keys differ'];
    case 'struct':
      return ['an object'];
  }
}

/** The settings are those that apply to the type, since the planner drops the rest. */
function valueWords(type: DataType, settings: ValueSettings): string {
  const { epoch, parse, percent, decimalSeparator } = settings;
  if (hasWords(settings)) {
    const { truths, falsehoods } = wordsOf(settings);
    return `one of ${shorten([...truths, ...falsehoods].join(', '))}`;
  }
  const [words, example] = typeWords(type);
  const formats = formatsOf(settings);
  if (formats.length > 0) return `${words}, written as ${formats.join(' or ')}`;
  if (epoch) return `${words}, or a count of ${epoch === 'excel' ? "a spreadsheet's days" : `${epoch} since 1970`}`;
  if (parse) return `${words}, written as ${parse === 'json' ? 'JSON' : parse}`;
  if (percent) return 'a percentage, such as 12%';
  if (decimalSeparator === ',' && !words.includes('whole')) return `${words}, with a comma as the decimal mark`;
  return example ? `${words}, such as ${example}` : words;
}

const headingOf = ({ path }: Source): string => (path.length === 1 ? path[0] : formatPath(path));

/** What is unpacked from one cell goes by that cell's heading, which is `cell`. */
function gather(nodes: readonly StepNode[], found: Map<string, Expectation>, cell?: string): void {
  for (const node of nodes) {
    if (node.kind === 'rescue') continue;
    const options = optionsOf(node);
    const headings = options.flatMap((option) =>
      'source' in option && !option.source.parts ? headingOf(option.source) : [],
    );
    found.set(formatPath(node.path), {
      sourceColumn: cell ?? (headings.length > 0 ? [...new Set(headings)].join(' or ') : null),
      expected: printable(valueWords(node.field.dataType, node.settings)),
    });
    // The first option is gathered last, so that its words stand.
    for (const option of options.toReversed())
      if (option.kind === 'nest')
        gather(option.children, found, cell ?? (option.unpacking ? headingOf(option.source) : undefined));
  }
}

const byTree = new WeakMap<StepTree, ReadonlyMap<string, Expectation>>();

function expectationsOf(tree: StepTree): ReadonlyMap<string, Expectation> {
  const known = byTree.get(tree);
  if (known) return known;
  const found = new Map<string, Expectation>();
  for (const { source } of extrasWithin(tree))
    found.set(formatPath(source.path), { sourceColumn: headingOf(source), expected: NOTHING });
  gather(tree.children, found);
  byTree.set(tree, found);
  return found;
}

/** Where a value came from and what was expected of it: by the rule that it broke, or else by its column's type. */
export function expectationFor(tree: StepTree, path: string, rule?: Rule): Expectation {
  const ofColumn = (column: string): Expectation =>
    expectationsOf(tree).get(column) ?? { sourceColumn: column, expected: NOTHING };
  if (!rule) return ofColumn(path);
  const sourceColumn = rule.column === undefined ? null : ofColumn(rule.column).sourceColumn;
  return { sourceColumn, expected: printable(rule.expected) };
}
