// A typed expression as Spark SQL that never raises, whatever the session's ANSI mode. Where ANSI would raise, a second
// expression names the failure. Nothing that a user wrote reaches the SQL except as a quoted name or a literal.

import type { Cast, Expression, Failure } from '../../expressions/expression.js';
import { FUNCTIONS, negationLimit } from '../../expressions/functions.js';
import { failureCode } from '../../reconcile/rules/rule.js';
import { TIMESTAMP_NTZ } from '../../types/nodes.js';
import { isDateOrTimestamp, isFloating, isNumber, isText } from '../../types/traits.js';
import { tryCast } from '../casts/conversion.js';
import { instantAt, isUtc, localAt } from '../casts/zones.js';
import { compared } from '../collations.js';
import { constant } from '../constants.js';
import { fieldsOf, type Operand } from '../operand.js';
import { ELSEWHERE, unsupportedInSql } from '../refusals.js';
import type { Bind } from '../scope.js';
import { type Branch, call, caseOf, literal } from '../text.js';

export interface SqlExpression {
  readonly value: string;
  /** The error's code, or null in a row that has none. It is left out where no row can have one. */
  readonly failure?: string;
}

type Of<Kind> = Expression & { readonly kind: Kind };

const NO_FAILURE = 'CAST(NULL AS STRING)';
const TRY_FUNCTIONS = { '+': 'try_add', '-': 'try_subtract', '*': 'try_multiply', '/': 'try_divide', '%': 'try_mod' };

const codeOf = (failure: Failure): string => literal(failureCode(failure));

function castSql({ type: to, operands: [{ type: from }], timeZone }: Cast, sql: string): string {
  if (isUtc(timeZone) || isNumber(from) || isNumber(to)) return tryCast(sql, to);
  if (from.kind === 'timestamp') return tryCast(localAt(sql, timeZone), to);
  if (to.kind !== 'timestamp' || from.kind === 'void') return tryCast(sql, to);
  if (isDateOrTimestamp(from)) return instantAt(tryCast(sql, TIMESTAMP_NTZ), timeZone);
  throw unsupportedInSql(
    'conditionCast',
    'cast text to a TIMESTAMP in a condition, outside UTC',
    `${ELSEWHERE}, or make the column a TIMESTAMP.`,
  );
}

function arithmeticSql({ operator, type }: Of<'arithmetic'>, [left, right]: readonly string[]): string {
  const name = TRY_FUNCTIONS[operator];
  return type.kind === 'date' ? `date_from_unix_date(${name}(unix_date(${left}), ${right}))` : call(name, left, right);
}

function functionSql({ name, type }: Of<'function'>, operands: readonly string[]): string {
  const [first] = operands;
  // Without ANSI mode, the size of null is -1.
  if (name === 'size') return `IF(${first} IS NULL, NULL, size(${first}))`;
  if (name === 'to_date') return first;
  if (name === 'foldCase') return compared(first, type);
  if (name === 'padChar') return call('rpad', ...operands);
  const limit = FUNCTIONS[name].mayOverflow ? negationLimit(type) : undefined;
  if (limit === undefined) return call(name, ...operands);
  if (type.kind === 'decimal') {
    const tests = [
      `${first} <= ${constant(type, -limit)}`,
      ...(name === 'abs' ? [] : [`${first} >= ${constant(type, limit)}`]),
    ];
    return call(name, call('IF', tests.join(' OR '), 'NULL', first));
  }
  const negated = call('try_subtract', constant(type, 0), first);
  return name === 'abs' ? `IF(${first} < 0, ${negated}, ${first})` : negated;
}

/** Spark looks a long list up in a set, which tells the two zeros apart, and forgets the list's null when given NaN. */
function listSql({ cells, operands: [{ type }] }: Of<'in'>, value: string): string {
  const listed = cells.filter((cell) => cell !== null);
  const all = isFloating(type) && listed.includes(0) ? [...listed, 0, -0] : listed;
  const tests = all.length > 0 ? [`${value} ${call('IN ', ...all.map((cell) => constant(type, cell)))}`] : [];
  return `(${[...tests, ...(listed.length < cells.length ? ['CAST(NULL AS BOOLEAN)'] : [])].join(' OR ')})`;
}

function valueSql(expression: Expression, operands: readonly string[], columns: readonly Operand[]): string {
  const [first, second] = operands;
  switch (expression.kind) {
    case 'literal':
      return constant(expression.type, expression.cell);
    case 'reference': {
      const [top, ...inner] = expression.indices;
      return inner.reduce((parent, index) => fieldsOf(parent)[index], columns[top]).sql;
    }
    case 'cast':
      return castSql(expression, first);
    case 'comparison':
      return `(${compared(first, expression.operands[0].type)} ${expression.operator} ${second})`;
    case 'arithmetic':
      return arithmeticSql(expression, operands);
    case 'function':
      return functionSql(expression, operands);
    case 'in':
      return listSql(expression, compared(first, expression.operands[0].type));
    case 'match': {
      const { pattern, escapeCharacter } = expression.matcher;
      if (escapeCharacter === undefined) return `(${first} RLIKE ${literal(pattern)})`;
      return `(${first} LIKE ${literal(pattern)} ESCAPE ${literal(escapeCharacter)})`;
    }
    case 'and':
    case 'or':
      return `(${operands.join(` ${expression.kind.toUpperCase()} `)})`;
    case 'not':
      return `(NOT ${first})`;
    case 'isNull':
      return `(${first} IS NULL)`;
    case 'coalesce':
      return call('coalesce', ...operands);
    case 'case': {
      const branches = operands.flatMap((sql, at) => (at % 2 === 1 ? [`WHEN ${operands[at - 1]} THEN ${sql}`] : []));
      return `CASE ${branches.join(' ')} ELSE ${operands.at(-1)} END`;
    }
  }
}

/** The code for a null that an operation makes of operands that are not null, if it can make one. */
function ownFailure(expression: Expression, [first, second]: readonly string[]): string | undefined {
  const { type, operands } = expression;
  if (expression.kind === 'function')
    return FUNCTIONS[expression.name].mayOverflow && negationLimit(type) ? codeOf('OVERFLOW') : undefined;
  if (expression.kind === 'arithmetic') {
    const divides = expression.operator === '/' || expression.operator === '%';
    return divides ? `IF(${second} = 0, ${codeOf('DIVIDE_BY_ZERO')}, ${codeOf('OVERFLOW')})` : codeOf('OVERFLOW');
  }
  if (expression.kind !== 'cast' || expression.isTry || isText(type)) return undefined;
  // Even an ANSI cast makes a null decimal of NaN and the infinities.
  if (!isFloating(operands[0].type) || type.kind !== 'decimal') return codeOf('CAST');
  return `IF(abs(${first}) < CAST('Infinity' AS DOUBLE), ${codeOf('CAST')}, NULL)`;
}

/** The first failure that Spark would meet among the operands, going through them in its order until it has its answer. */
function operandFailures(expression: Expression, operands: readonly SqlExpression[]): Branch[] {
  const met = ({ failure }: SqlExpression): Branch[] => (failure ? [[`${failure} IS NOT NULL`, failure]] : []);
  const stoppingWhen = (test: string, order = operands): Branch[] =>
    order.flatMap((operand): Branch[] => [...met(operand), [`${operand.value} ${test}`, NO_FAILURE]]);
  if (expression.kind === 'and') return stoppingWhen('IS FALSE');
  if (expression.kind === 'or') return stoppingWhen('IS TRUE');
  if (expression.kind === 'coalesce') return stoppingWhen('IS NOT NULL');
  if (expression.kind === 'case')
    return operands.flatMap((operand, at) =>
      at % 2 === 0 ? met(operand) : [[`${operands[at - 1].value} IS TRUE`, operand.failure ?? NO_FAILURE] as const],
    );
  const operator = 'operator' in expression ? expression.operator : undefined;
  if (operator === '<=>' || (expression.kind === 'function' && FUNCTIONS[expression.name].repeats))
    return operands.flatMap(met);
  return stoppingWhen('IS NULL', operator === '/' || operator === '%' ? operands.toReversed() : operands);
}

/** `columns` are the values that the expression's references count among. `bind` names what is needed more than once. */
export function expressionSql(expression: Expression, columns: readonly Operand[], bind: Bind): SqlExpression {
  const inner = expression.operands.map((operand) => expressionSql(operand, columns, bind));
  const sqlOf = (operands: readonly SqlExpression[]): string[] => operands.map(({ value }) => value);
  if (!ownFailure(expression, sqlOf(inner)) && inner.every(({ failure }) => !failure))
    return { value: valueSql(expression, sqlOf(inner), columns) };
  const operands = inner.map((operand, at) =>
    expression.operands[at].kind === 'literal' ? operand : { ...operand, value: bind('term', operand.value) },
  );
  const value = bind('term', valueSql(expression, sqlOf(operands), columns));
  const own = ownFailure(expression, sqlOf(operands));
  const branches = [...operandFailures(expression, operands), ...(own ? [[`${value} IS NULL`, own] as const] : [])];
  return { value, failure: bind('failure', caseOf(branches)) };
}
