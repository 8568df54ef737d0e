// Spark's functions that make a variant from JSON, and take values out of one.

import { compileCast } from '../../casts/cast.js';
import { compileKernel } from '../../casts/driver.js';
import { type Kernel, Mark } from '../../casts/kernel.js';
import { variantCanBecome } from '../../casts/variant-rules.js';
import { isValid } from '../../columns/column.js';
import { VariantColumnBuilder } from '../../columns/variant/build.js';
import { type VariantStep, variantsAt } from '../../columns/variant/open.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { ABSENT } from '../../formats/json/tape.js';
import { TapeVariants } from '../../formats/json/variants.js';
import type { TypeOf } from '../../types/infer.js';
import type { DataType, PlainType } from '../../types/model.js';
import { VARIANT } from '../../types/nodes.js';
import { parseType, type TypeLike } from '../../types/parse.js';
import { type ColumnExpression, type ColumnLike, calling, requireText } from '../expression.js';
import { shownType } from '../names.js';
import { implicitCast, infallible, inTurn, onText, requireNoLengths, wrongInput } from './arguments.js';
import { readDocuments } from './documents.js';

type Variants = ColumnExpression<PlainType<'variant'>>;

const MOST_INDEX = 2 ** 31 - 1;

const jsonToVariant: Kernel = (source, _target, marks) => {
  const { tape, tokens } = readDocuments(source, { singleQuotes: false, nonFinite: false });
  const variants = new VariantColumnBuilder();
  const writer = new TapeVariants(tape, variants.builder);
  for (let row = 0; row < source.length; row++) {
    if (tokens[row] !== ABSENT && writer.writeAsSpark(tokens[row])) variants.add();
    else {
      if (isValid(source, row)) marks.set(row, Mark.Malformed);
      variants.addNull();
    }
  }
  return variants.column();
};

function parsing(name: 'parse_json' | 'try_parse_json', column: ColumnLike): Variants {
  const isTry = name === 'try_parse_json';
  return calling(name, column, undefined, (from, settings) => {
    const parse = compileKernel({
      kernel: jsonToVariant,
      type: VARIANT,
      format: 'JSON, with no key twice',
      malformed: 'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
      mode: isTry ? 'try' : 'ansi',
      timeZone: settings.timeZone,
      forcesNullable: isTry,
    });
    return onText(name, from, settings, parse);
  });
}

/**
 * Spark's `parse_json`: JSON text to a variant. Text that is not JSON, or that repeats a key, raises.
 *
 * @example
 * df.withColumn('event', parseJson('event'));
 */
export function parseJson(column: ColumnLike): Variants {
  return parsing('parse_json', column);
}

/**
 * Spark's `try_parse_json`: as `parseJson`, with null for text that it refuses.
 *
 * @example
 * df.withColumn('event', tryParseJson('event'));
 */
export function tryParseJson(column: ColumnLike): Variants {
  return parsing('try_parse_json', column);
}

function stepsOfPath(path: string): VariantStep[] {
  const step = /\[(\d+)\]|\.([^.[]+)|\['([^']*)'\]|\["([^"]*)"\]/y;
  const steps: VariantStep[] = [];
  for (step.lastIndex = 1; path[0] === '$' && step.lastIndex < path.length; ) {
    const [found, index, ...keys] = step.exec(path) ?? [];
    if (found === undefined || Number(index) > MOST_INDEX) break;
    steps.push(index === undefined ? (keys.find((key) => key !== undefined) as string) : Number(index));
    if (step.lastIndex === path.length) return steps;
  }
  if (path === '$') return steps;
  const message = `${quote(path)} is not a path into a variant. Write it like $.user.tags[0], or $['a key'].`;
  throw new SchemacastError('INVALID_VARIANT_GET_PATH', message, { value: path });
}

function getting<Type extends DataType>(
  name: 'variant_get' | 'try_variant_get',
  column: ColumnLike,
  path: string,
  stated: TypeLike,
): ColumnExpression<Type> {
  requireText('A path, such as "$.id",', path);
  const type = parseType(stated);
  return calling(name, column, path, (from, settings) => {
    if (from.kind !== 'variant' && from.kind !== 'void') throw wrongInput(name, from, 'a variant, as parseJson gives');
    requireNoLengths(name, type);
    if (!variantCanBecome(type))
      throw new SchemacastError(
        'DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION',
        `A variant cannot become ${shownType(type)}.`,
      );
    const steps = stepsOfPath(path);
    const found = inTurn(
      implicitCast(from, VARIANT, settings),
      infallible(VARIANT, true, (source) => variantsAt(source, steps)),
    );
    return inTurn(
      found,
      compileCast(VARIANT, type, { mode: name === 'variant_get' ? 'ansi' : 'try', timeZone: settings.timeZone }),
    );
  });
}

/**
 * Spark's `variant_get`: the value at a path, cast to a type, or null if there is none. One that does not fit raises.
 *
 * @example
 * df.withColumn('user', variantGet('event', '$.user.id', 'bigint'));
 */
export function variantGet<const Type extends TypeLike = 'variant'>(
  column: ColumnLike,
  path: string,
  type: Type = 'variant' as Type,
): ColumnExpression<TypeOf<Type>> {
  return getting('variant_get', column, path, type);
}

/**
 * Spark's `try_variant_get`: as `variantGet`, with null for a value that does not fit.
 *
 * @example
 * df.withColumn('user', tryVariantGet('event', '$.user.id', 'bigint'));
 */
export function tryVariantGet<const Type extends TypeLike = 'variant'>(
  column: ColumnLike,
  path: string,
  type: Type = 'variant' as Type,
): ColumnExpression<TypeOf<Type>> {
  return getting('try_variant_get', column, path, type);
}
