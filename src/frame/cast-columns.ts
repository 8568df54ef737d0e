// What the CastTo family shares: its options, the choice of columns, and the casts themselves.

import { described } from '../errors/described.js';
import { type Problem, SchemacastError } from '../errors/error.js';
import { didYouMean } from '../errors/nearest.js';
import { type Accepted, CALLBACK, oneOf, STRING_VALUE, satisfying, withDefaults } from '../errors/options.js';
import { printable, quote } from '../errors/quote.js';
import type { CastToLists } from '../mappings/cast-to.js';
import type { DataType, Kind, StructField } from '../types/model.js';
import { formatPath } from '../types/path.js';
import { quoteIdentifier, sqlString } from '../types/print.js';
import { isText } from '../types/traits.js';
import { batchesOf, DataFrame, frameOf, settingsOf } from './data-frame.js';
import { type ColumnExpression, col, defineExpression } from './expression.js';
import { positionFinder } from './names.js';
import { columnAt } from './references.js';

export interface CastToOptions {
  /** The columns to cast. With none, or `'*'`, every column of a kind that the transformation runs for. */
  readonly columns?: string | readonly string[];
  /** Another name for `columns`. */
  readonly column?: string | readonly string[];
  /** The result's name for one column, and a suffix for several. Without it, columns are replaced. */
  readonly targetColumn?: string;
  /** Another name for `targetColumn`. */
  readonly targetSuffix?: string;
  /** Another name for `targetColumn`. */
  readonly targetAlias?: string;
  /** Which of Spark's casts to use, whatever the frame's `ansi` setting. Default `'legacy'`. */
  readonly mode?: 'legacy' | 'ansi' | 'try';
  /** Told of each column that is skipped. By default the message goes to `console.warn`. */
  readonly onWarning?: (warning: Problem) => void;
}

/** A step from one frame to another, which can be kept and used on many. */
export interface Transformation {
  transform(frame: DataFrame): DataFrame;
}

const NAMES: Accepted = satisfying('a name or an array of names', (value) =>
  [value].flat().every((name) => typeof name === 'string'),
);

/** Checks a caller's options: those that the family shares, and a member's `own`. */
export function checkCastOptions<Options extends CastToOptions>(
  given: Options | undefined,
  own: Readonly<Record<string, Accepted>> = {},
): Partial<Options> {
  const accepted: Record<keyof CastToOptions, Accepted> = {
    columns: NAMES,
    column: NAMES,
    targetColumn: STRING_VALUE,
    targetSuffix: STRING_VALUE,
    targetAlias: STRING_VALUE,
    mode: oneOf('legacy', 'ansi', 'try'),
    onWarning: CALLBACK,
    ...own,
  };
  return withDefaults<CastToOptions>('option', given, {}, accepted) as Partial<Options>;
}

export function warn({ onWarning }: CastToOptions, warning: Problem): void {
  if (onWarning) onWarning(warning);
  else console.warn(warning.message);
}

const kindOf = ({ dataType }: StructField): Kind => (isText(dataType) ? 'string' : dataType.kind);

/** The named columns that are on the limit list. As in koheesio, a name must match in case. */
function withinLimit(
  fields: readonly StructField[],
  names: readonly string[],
  type: DataType,
  { limit }: CastToLists,
  options: CastToOptions,
): string[] {
  const byName = new Map(fields.map((field) => [field.name, field]));
  const named = names.map((name) => {
    const field = byName.get(name);
    if (field) return field;
    const message = `There is no column ${quote(name)}.${didYouMean(name, byName.keys())}`;
    throw new SchemacastError('UNRESOLVED_COLUMN.WITH_SUGGESTION', message, { path: formatPath([name]) });
  });
  return named.flatMap((field) => {
    if (limit.includes(kindOf(field))) return [field.name];
    const path = formatPath([field.name]);
    const reason =
      kindOf(field) === type.kind
        ? `it is ${sqlString(type)} already`
        : `${sqlString(field.dataType)} is not among the types that are cast to ${sqlString(type)}`;
    warn(options, { code: 'COLUMN_SKIPPED', path, message: printable(`column ${path}: skipped, since ${reason}.`) });
    return [];
  });
}

function chosenColumns(
  fields: readonly StructField[],
  type: DataType,
  lists: CastToLists | undefined,
  options: CastToOptions,
): readonly string[] {
  const names = [...new Set([options.column ?? options.columns ?? []].flat())].filter((name) => name !== '');
  if (names.length > 0 && names[0] !== '*') return lists ? withinLimit(fields, names, type, lists, options) : names;
  const all = lists ? lists.runForAll.flatMap((kind) => fields.filter((field) => kindOf(field) === kind)) : fields;
  return all.map(({ name }) => name);
}

type Result = readonly [name: string, column: ColumnExpression];

/** `withColumn` for many columns in one pass, so that the time does not grow with the square of their number. */
function withColumns(frame: DataFrame, results: readonly Result[]): DataFrame {
  const { schema } = frame;
  const find = positionFinder(schema, settingsOf(frame).caseSensitive);
  const columns = schema.fields.map((_, at) => defineExpression(() => columnAt(schema, at)));
  for (const [name, column] of results) {
    const places = find(name);
    for (const at of places.length > 0 ? places : [columns.length]) columns[at] = column.alias(name);
  }
  return frame.select(columns);
}

/** Casts the columns that `options` choose to `type`. Without `lists`, a column of any type may be chosen. */
export function castColumns(type: DataType, lists: CastToLists | undefined, options: CastToOptions): Transformation {
  const { mode = 'legacy' } = options;
  const target = options.targetSuffix || options.targetColumn || options.targetAlias;
  return {
    transform(frame) {
      if (!(frame instanceof DataFrame))
        throw new SchemacastError('INVALID_ARGUMENT', `transform takes a DataFrame, not ${described(frame)}.`);
      const settings = settingsOf(frame);
      const names = chosenColumns(frame.schema.fields, type, lists, options);
      const present = new Set(frame.columns);
      const results = names.map((name): Result => {
        const source = col(present.has(name) ? quoteIdentifier(name) : name);
        const resultName = !target || target === name ? name : names.length > 1 ? `${name}_${target}` : target;
        return [resultName, mode === 'try' ? source.tryCast(type) : source.cast(type)];
      });
      const cast = withColumns(
        frameOf(frame.schema, batchesOf(frame), { ...settings, ansi: mode !== 'legacy' }),
        results,
      );
      return frameOf(cast.schema, batchesOf(cast), settings);
    },
  };
}
