// Holds converted values and rows to their rules, and records what breaks them.

import { textOf } from '../../casts/text.js';
import { andBits, type Bitmap, clearBit, newBitmap, setBit, withoutBits } from '../../columns/bitmap.js';
import { cellsOf } from '../../columns/cells.js';
import { type Batch, type Column, makeColumn, withValidity } from '../../columns/column.js';
import { takeRows } from '../../columns/gather.js';
import type { ErrorCode } from '../../errors/codes.js';
import { evaluate, failureAt, type Rows, rowsThatAre } from '../../expressions/evaluate.js';
import { referencesIn } from '../../expressions/expression.js';
import { formatPath, parsePath } from '../../types/path.js';
import { childLevel, type Explain, type Level, positionsOf } from '../run/findings.js';
import type { RowCheck } from '../run/program.js';
import { breachMessage, type ConditionRule, failureCode, type Rule, type RuledField, ruleName } from './rule.js';

function hasAny(bits: Bitmap, length: number): boolean {
  const whole = length >> 3;
  for (let at = 0; at < whole; at++) if (bits[at] !== 0) return true;
  return ((bits[whole] ?? 0) & ((1 << (length & 7)) - 1)) !== 0;
}

export function explainBreach(rule: Rule, rows: Rows, codeAt: (position: number) => ErrorCode): Explain {
  return (positions) => {
    const picked = { length: positions.length, children: rows.children.map((column) => takeRows(column, positions)) };
    const texts = rule.shown.map(([, value]) => cellsOf(textOf(evaluate(value, picked).column, rule.timeZone)));
    return positions.map((position, nth) => {
      const value = rule.shown.map(([label], at) => `${label}${texts[at][nth] ?? 'NULL'}`).join(', ');
      const code = codeAt(position);
      return { code, value, message: breachMessage(rule, code, value) };
    });
  };
}

/** Records the positions that break a rule, and says whether there are any. */
export function recordBreaches(
  rule: Rule,
  positions: Bitmap,
  rows: Rows,
  level: Level,
  codeAt = (_position: number): ErrorCode => rule.code,
): boolean {
  if (!hasAny(positions, level.length)) return false;
  const explain = explainBreach(rule, rows, codeAt);
  level.findings.push({ kind: 'broken', path: ruleName(rule), level, positions, outcome: rule.outcome, rule, explain });
  return true;
}

/** A value counts as invalid once, however many rules it breaks. Each of those gives its own error. */
export function recordInvalid(path: string, outcome: Rule['outcome'], positions: Bitmap, level: Level): void {
  if (outcome !== 'warn') level.findings.push({ kind: 'invalid', path, level, positions, outcome, explain: () => [] });
}

function enforceField({ path, outcome, rules, children }: RuledField, given: Column, level: Level): Column {
  const { length } = given;
  const visible = withValidity(given, andBits(given.validity, level.visible, length));
  const column = children.length > 0 ? enforceFields(children, visible, childLevel(level, visible)) : visible;
  const rows = { length, children: [column] };
  let sound: Bitmap | null = null;
  for (const rule of rules) {
    const broken = rowsThatAre(false, evaluate(rule.condition, rows).column);
    if (recordBreaches(rule, broken, rows, level)) sound = withoutBits(sound, broken, length);
  }
  if (sound) recordInvalid(formatPath(path), outcome, withoutBits(null, sound, length), level);
  const validity = outcome === 'null' ? andBits(given.validity, sound, length) : given.validity;
  return validity === given.validity && column === visible ? given : withValidity(column, validity);
}

/** Holds the children of a batch, or of a nested column, to their rules. Where `onInvalid` says so, values are nulled. */
export function enforceFields<Parent extends Column>(
  fields: readonly RuledField[],
  parent: Parent,
  level: Level,
): Parent {
  if (fields.length === 0) return parent;
  const children = [...parent.children];
  for (const field of fields) children[field.index] = enforceField(field, children[field.index], level);
  const isUnchanged = fields.every(({ index }) => children[index] === parent.children[index]);
  return isUnchanged ? parent : (makeColumn(parent.type, parent.length, { ...parent, children }) as Parent);
}

/** The rows that nothing has set aside so far; or, given columns, those that no value of these has. Null stands for all. */
export function soundRows({ findings, length }: Level, columns?: ReadonlySet<string>): Bitmap | null {
  let sound: Bitmap | null = null;
  for (const finding of findings) {
    if (!('outcome' in finding) || (finding.outcome !== 'reject' && finding.outcome !== 'fail')) continue;
    if (columns && (finding.kind !== 'invalid' || !columns.has(parsePath(finding.path)[0]))) continue;
    sound ??= newBitmap(length, true);
    for (const position of positionsOf(finding)) clearBit(sound, finding.level.rowOf(position));
  }
  return sound;
}

/** The top-level columns that a check reads. It passes over a row that one of them has already set aside. */
export function columnsOf({ condition }: ConditionRule): Set<string> {
  return new Set(referencesIn(condition).map(({ path }) => path[0]));
}

export function compileCheck(check: ConditionRule): RowCheck {
  const columns = columnsOf(check);
  return (converted: Batch, level) => {
    const values = evaluate(check.condition, converted);
    const broken = rowsThatAre(false, values.column);
    for (const [row, failure] of values.failures?.entries() ?? []) if (failure !== 0) setBit(broken, row);
    const judged = andBits(broken, soundRows(level, columns), level.length) as Bitmap;
    recordBreaches(check, judged, converted, level, (row) => {
      const failure = failureAt(values, row);
      return failure ? failureCode(failure) : check.code;
    });
  };
}
