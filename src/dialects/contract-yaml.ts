// Prints a contract as YAML: one that was read from another dialect, or a draft with its reasons and suggestions.

import type { Contract } from '../contracts/contract.js';
import { printable } from '../errors/quote.js';
import { type ColumnPolicy, DEFAULT_POLICY, type Policy } from '../reconcile/policy/policy.js';
import type { StructField } from '../types/model.js';
import { structOf } from '../types/nodes.js';
import { formatPath } from '../types/path.js';
import { toDDL } from '../types/print.js';

export interface DraftColumn {
  readonly field: StructField;
  readonly settings: ColumnPolicy;
  /** What a reader of the draft should know of its type. */
  readonly reason?: string;
  readonly mayBeNotNull?: boolean;
  /** Rules that the data keeps. They are printed as comments. */
  readonly suggestions?: ColumnPolicy;
}

export interface ContractDraft {
  readonly remarks: readonly string[];
  /** All but the columns' settings. */
  readonly policy: Policy;
  readonly columns: readonly DraftColumn[];
}

/** Text that any YAML reader takes for itself. */
const PLAIN_TEXT = /^(?!(?:null|true|false|yes|no|on|off|y|n)$)[\p{L}_][\p{L}\d_./-]*(?: [\p{L}\d_./-]+)*$/iu;
const UNSEEN = /[\p{C}\p{Z}]/gu;

/** A value on one line. JSON is YAML too, so anything awkward is written as JSON. */
function flow(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(flow).join(', ')}]`;
  if (typeof value === 'object' && value !== null) {
    const entries = entriesOf(value).map(([key, each]) => `${flow(key)}: ${flow(each)}`);
    return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
  }
  if (typeof value !== 'string') return String(value);
  if (PLAIN_TEXT.test(value)) return value;
  const escaped = (char: string): string => {
    const code = (char.codePointAt(0) ?? 0).toString(16);
    return char === ' ' ? char : code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`;
  };
  return JSON.stringify(value).replace(UNSEEN, escaped);
}

const entriesOf = (object: object): [string, unknown][] =>
  Object.entries(object).filter(([, value]) => value !== undefined);
const linesOf = (object: object, indent: string): string[] =>
  entriesOf(object).map(([key, value]) => `${indent}${flow(key)}: ${flow(value)}`);

/** Each key of a policy, with the entries of one that is an object on lines of their own. */
function policyLines(policy: Policy): string[] {
  return entriesOf(policy).flatMap(([key, value]) => {
    const isBlock = typeof value === 'object' && value !== null && !Array.isArray(value) && entriesOf(value).length > 0;
    return isBlock ? [`${key}:`, ...linesOf(value, '  ')] : [`${key}: ${flow(value)}`];
  });
}

/** One column a line, where the DDL can stand in a block of YAML as it is. */
function schemaLines(fields: readonly StructField[], comments: readonly string[] = []): string[] {
  const lines = fields.map((field, nth) => toDDL(structOf([field])) + (nth < fields.length - 1 ? ',' : ''));
  if (lines.length === 0 || lines.some((line) => /[\p{C}\p{Zl}\p{Zp}]/u.test(line)))
    return [`schema: ${flow(toDDL(structOf(fields)))}`];
  const width = Math.min(48, Math.max(...lines.map(({ length }) => length)));
  // In DDL a backslash at the end of a comment would carry it on to the next line.
  const commented = (line: string, comment: string): string =>
    `${line.padEnd(width)}  -- ${printable(comment).replace(/\\$/, '\\.')}`;
  return ['schema: |', ...lines.map((line, nth) => `  ${comments[nth] ? commented(line, comments[nth]) : line}`)];
}

export function contractYaml({ schema, policy }: Contract): string {
  // Stating `match` has an effect of its own, even with the default.
  const stated = entriesOf(policy).filter(
    ([key, value]) => key === 'match' || flow(value) !== flow(Reflect.get(DEFAULT_POLICY, key)),
  );
  return [...schemaLines(schema.fields), ...policyLines(Object.fromEntries(stated))].join('\n');
}

function columnLines({ field, settings, suggestions = {} }: DraftColumn): string[] {
  const key = `${flow(formatPath([field.name]))}:`;
  const stated = linesOf(settings, '    ');
  if (stated.length > 0) return [`  ${key}`, ...stated, ...linesOf(suggestions, '    # ')];
  return entriesOf(suggestions).length > 0 ? [`  # ${key} ${flow(suggestions)}`] : [];
}

export function draftYaml({ remarks, policy, columns }: ContractDraft): string {
  const comments = columns.map(({ reason, mayBeNotNull }) =>
    [mayBeNotNull && 'NOT NULL?', reason].filter(Boolean).join(' '),
  );
  const entries = columns.flatMap(columnLines);
  const hasSuggestions = columns.some(
    ({ mayBeNotNull, suggestions = {} }) => mayBeNotNull || entriesOf(suggestions).length > 0,
  );
  const heading = entries.every((line) => line.startsWith('  #')) ? '# columns:' : 'columns:';
  return [
    ...remarks.map((remark) => `# ${printable(remark)}`),
    ...(hasSuggestions ? ['# The commented rules hold in this data. Keep those that must always hold.'] : []),
    ...schemaLines(
      columns.map(({ field }) => field),
      comments,
    ),
    ...policyLines(policy),
    ...(entries.length > 0 ? [heading, ...entries] : []),
  ].join('\n');
}
