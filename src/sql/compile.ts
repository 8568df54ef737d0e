// Turns a step tree into SQL expressions, as reconcile/program.ts turns it into functions over columns.
// No expression here raises an error, so none depends on ANSI mode or on the order in which Spark evaluates them.

import { cellAt } from '../columns/cells.js';
import { type Problem, SchemacastError } from '../errors/error.js';
import { problemsError } from '../errors/problems.js';
import { shorten } from '../errors/quote.js';
import { problemAt } from '../reconcile/plan/problems.js';
import type { CastNode, FillNode, NestNode, StepNode, StepTree } from '../reconcile/plan/steps.js';
import { defaultColumn } from '../reconcile/run/program.js';
import { handlingOf } from '../reconcile/run/recorder.js';
import { childFields } from '../types/children.js';
import { formatPath } from '../types/path.js';
import { sqlString } from '../types/print.js';
import { convert } from './casts/convert.js';
import { withoutMarkers } from './casts/markers.js';
import { shown } from './casts/zones.js';
import { constant } from './constants.js';
import { type Detail, type Loop, mapped, type SqlFinding } from './findings.js';
import { jsonFlaw } from './json.js';
import { fieldsOf, itemsOf, type Operand, structOfEntries } from './operand.js';
import { ELSEWHERE, requireKeysInSql, unsupportedInSql } from './refusals.js';
import { rescuedData } from './rescue.js';
import { compileRules, judgesValues, type SqlKey } from './rules/rules.js';
import { Scope } from './scope.js';
import { call, caseOf, literal } from './text.js';

/** Where in a row some values stand. */
interface Level {
  readonly sources: readonly Operand[];
  readonly scope: Scope;
  readonly loops: readonly Loop[];
  /** The struct that holds them. While it is null, they do not count. */
  readonly holder?: string;
}

export interface Compiled {
  /** One for each column of the output. They mean nothing in a row that is rejected. */
  readonly values: readonly string[];
  readonly findings: readonly SqlFinding[];
  readonly keys: readonly SqlKey[];
}

const typeOf = ({ dataType }: StepNode['field']): string => shorten(sqlString(dataType));

class Compiler {
  readonly findings: SqlFinding[] = [];
  readonly problems: Problem[] = [];
  readonly #tree: StepTree;

  constructor(tree: StepTree) {
    this.#tree = tree;
  }

  children({ children, extras }: Pick<StepTree, 'children' | 'extras'>, level: Level): string[] {
    for (const { action, source } of extras) {
      const counter = action === 'drop' ? 'dropped' : 'rescued';
      const when = `${level.sources[source.index].sql} IS NOT NULL`;
      this.findings.push({ path: formatPath(source.path), counter, when, loops: level.loops });
    }
    return children.map((node) => {
      try {
        return this.#node(node, level);
      } catch (error) {
        if (!(error instanceof SchemacastError)) throw error;
        this.problems.push(problemAt(node.path, error.code, error.message));
        return 'NULL';
      }
    });
  }

  #node(node: StepNode, level: Level): string {
    if (node.kind === 'rescue') return rescuedData(this.#tree, level.sources, level.scope.names);
    requireKeysInSql(node.settings);
    if (
      node.kind === 'fill'
        ? node.isRequired
        : node.source.reach || node.source.parts || node.fallback || 'unpacking' in node
    )
      throw unsupportedInSql('readingKey', 'find this source', `${ELSEWHERE}.`);
    if (node.kind === 'fill') return this.#fill(node, level);
    const { json, type } = level.sources[node.source.index];
    const flaw = json && jsonFlaw(type, node.field.dataType);
    if (flaw) {
      const { code, reason } = flaw;
      const detail = { code: literal(code), value: json.flaw, reason, message: `The value ${reason}.` };
      this.#invalid(node, level, `${json.flaw} IS NOT NULL`, detail);
    }
    return node.kind === 'cast' ? this.#cast(node, level) : this.#nest(node, level);
  }

  #fill(node: FillNode, { holder, loops }: Level): string {
    const when = holder ? `${holder} IS NOT NULL` : 'true';
    this.findings.push({ path: formatPath(node.path), counter: 'filled', when, loops });
    return constant(node.field.dataType, node.value === null ? null : cellAt(defaultColumn(node), 0));
  }

  #invalid(node: CastNode | NestNode, { loops }: Level, when: string, detail: Omit<Detail, 'node'>): void {
    const { path, onInvalid } = handlingOf(node);
    this.findings.push({ path, counter: 'invalid', outcome: onInvalid, when, detail: { node, ...detail }, loops });
  }

  #requirePresent(node: CastNode | NestNode, level: Level, sql: string): void {
    if (node.field.nullable) return;
    const { json } = level.sources[node.source.index];
    const tests = [`${sql} IS NULL`, level.holder && `${level.holder} IS NOT NULL`, json && `${json.flaw} IS NULL`];
    this.#invalid(node, level, tests.filter(Boolean).join(' AND '), {
      code: literal('NOT_NULL_ASSERT_VIOLATION'),
      value: 'CAST(NULL AS STRING)',
      message: 'The value is null, but the column is NOT NULL.',
    });
  }

  #cast(node: CastNode, level: Level): string {
    const { field, path, settings } = node;
    const { loops, scope } = level;
    const bind = scope.binder(path, `${formatPath(path)}: ${typeOf(node.source.field)} to ${typeOf(field)}`);
    const arrived = level.sources[node.source.index];
    const source = withoutMarkers(arrived, field.dataType, settings, bind);
    if (source !== arrived) {
      const when = `${arrived.sql} IS NOT NULL AND ${source.sql} IS NULL`;
      this.findings.push({ path: formatPath(path), counter: 'markedNull', when, loops });
    }
    const {
      value,
      errors = [],
      lost,
    } = convert({ source, to: field.dataType, settings, legacy: this.#tree.legacy, bind });
    const original = shown(source, settings.timeZone);
    const unsound: string[] = [];
    const code = bind('error', caseOf([[`${source.sql} IS NULL`, 'NULL'], ...errors]));
    if (errors.length > 0) {
      const pattern = settings.format === undefined ? '' : ` in the format ${settings.format}`;
      unsound.push(`${code} IS NOT NULL`);
      this.#invalid(node, level, unsound[0], {
        code,
        value: original,
        message: `The value does not fit ${typeOf(field)}${pattern}.`,
      });
    }
    if (lost !== undefined) {
      const when = bind('changes', `${errors.length > 0 ? `${code} IS NULL AND ` : ''}${call('', lost)} IS TRUE`);
      const result = shown({ sql: value, type: field.dataType }, settings.timeZone);
      const detail = {
        node,
        code: literal('VALUE_CHANGED'),
        value: original,
        result,
        message: `The value would change as ${typeOf(field)}.`,
      };
      if (settings.onLoss === 'invalid') {
        unsound.push(when);
        this.#invalid(node, level, when, detail);
      } else
        this.findings.push({
          path: formatPath(path),
          counter: 'lost',
          when,
          loops,
          ...(settings.onLoss === 'warn' && { detail }),
        });
    }
    this.#requirePresent(node, level, source.sql);
    // An invalid key is nulled too, so that it is not also found to repeat another. Nor must a rule see an invalid value.
    const isNulled =
      judgesValues(this.#tree.rules) ||
      handlingOf(node).onInvalid === 'null' ||
      (loops.length > 0 && path.includes('key'));
    return isNulled && unsound.length > 0 ? call('IF', unsound.join(' OR '), 'NULL', value) : value;
  }

  #nest(node: NestNode, level: Level): string {
    const source = level.sources[node.source.index];
    const value =
      source.type.kind === 'struct' ? this.#struct(node, source, level) : this.#collection(node, source, level);
    this.#requirePresent(node, level, source.sql);
    return value;
  }

  #struct(node: NestNode, source: Operand, level: Level): string {
    const sources = fieldsOf(source);
    const values = this.children(node, { ...level, sources, holder: source.sql });
    const names = node.children.map(({ field }) => field.name);
    const isKept = ({ name }: StepNode['field'], at: number): boolean =>
      name === names[at] && values[at] === sources[at].sql;
    if (!source.json && values.length === sources.length && childFields(source.type).every(isKept)) return source.sql;
    return call('IF', `${source.sql} IS NULL, NULL`, structOfEntries(values.map((value, at) => [names[at], value])));
  }

  #collection(node: NestNode, source: Operand, level: Level): string {
    const { names } = level.scope;
    const item = names.fresh(node.path, 'item');
    const { items, children: sources } = itemsOf(source, item);
    const loop = { items, item, scope: new Scope(names) };
    const values = this.children(node, { sources, scope: loop.scope, loops: [...level.loops, loop] });
    if (!source.json && values.every((value, at) => value === sources[at].sql)) return source.sql;
    if (source.type.kind === 'array') return mapped(loop, values[0]);
    if (values[0] === sources[0].sql)
      return call('map_from_arrays', call('map_keys', source.sql), mapped(loop, values[1]));

    const bind = level.scope.binder(node.path, `${formatPath(node.path)}: its keys`);
    const keys = bind('keys', mapped(loop, values[0]));
    const distinct = bind('distinct', `array_size(array_distinct(array_compact(${keys})))`);
    this.#invalid(node, level, `(${distinct} < array_size(array_compact(${keys}))) IS TRUE`, {
      code: literal('DUPLICATED_MAP_KEY'),
      value: source.json?.written ?? shown(source, node.settings.timeZone),
      message: 'The map has two keys that become one.',
    });
    return call(
      'IF',
      `${distinct} = array_size(${keys})`,
      call('map_from_arrays', keys, mapped(loop, values[1])),
      'NULL',
    );
  }
}

/** Compiles a tree over the given source columns, or throws one error that lists all that SQL cannot express. */
export function compile(tree: StepTree, sources: readonly Operand[], scope: Scope): Compiled {
  const compiler = new Compiler(tree);
  const values = compiler.children(tree, { sources, scope, loops: [] });
  if (compiler.problems.length > 0) throw problemsError('As Spark SQL, the plan has', compiler.problems);
  const { findings } = compiler;
  return { ...compileRules(tree.rules, tree.output, values, findings, scope), findings };
}
