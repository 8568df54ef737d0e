// Turns a step tree into SQL expressions, as reconcile/run/program.ts turns it into functions over columns.
// No expression here raises an error, so none depends on ANSI mode or on the order in which Spark evaluates them.

import { formatsOf } from '../casts/text-parsing.js';
import { cellAt } from '../columns/cells.js';
import { type Problem, SchemacastError } from '../errors/error.js';
import { problemsError } from '../errors/problems.js';
import { shorten } from '../errors/quote.js';
import { extraCode, problemAt } from '../reconcile/plan/problems.js';
import type { CastNode, Extra, FillNode, NestNode, StepNode, StepTree } from '../reconcile/plan/steps.js';
import { absentField, unexpectedValue } from '../reconcile/run/explain.js';
import type { Explanation } from '../reconcile/run/findings.js';
import { defaultColumn, ifNullColumn } from '../reconcile/run/program.js';
import { handlingOf } from '../reconcile/run/recorder.js';
import { childFields } from '../types/children.js';
import { formatPath } from '../types/path.js';
import { sqlString } from '../types/print.js';
import { convert } from './casts/convert.js';
import { cleaned } from './casts/markers.js';
import { withoutVariantNull } from './casts/variants.js';
import { shown } from './casts/zones.js';
import { withCollations, withoutCollations } from './collations.js';
import { constant } from './constants.js';
import { type Detail, type Loop, mapped, type SqlFinding } from './findings.js';
import { jsonOf, withLowerEscapes } from './json.js';
import { fieldsOf, itemsOf, type Operand, structOfEntries } from './operand.js';
import { flawsOf, isAbsent, isHeld, type SourceLevel, sourceFlaws, sourceOperand } from './reading/sources.js';
import { cleanText, unpacked } from './reading/unpack.js';
import { requireKeysInSql } from './refusals.js';
import { rescuedData } from './rescue.js';
import { compileRules, judgesValues, type SqlKey } from './rules/rules.js';
import { type Bind, Scope } from './scope.js';
import { type Branch, call, caseOf, literal } from './text.js';

/** Where in a row some values stand. */
interface Level extends SourceLevel {
  readonly scope: Scope;
  readonly loops: readonly Loop[];
  /** Whether the holder only says where one of several sources is chosen, so that those are not null with it. */
  readonly isChoice?: boolean;
}

/** A step's source, once it is cleaned and unpacked, and the condition under which it is null and not invalid. */
interface Arrival {
  readonly source: Operand;
  readonly isNull: string;
}

export interface Compiled {
  /** One for each column of the output. They mean nothing in a row that is rejected. */
  readonly values: readonly string[];
  readonly findings: readonly SqlFinding[];
  readonly keys: readonly SqlKey[];
}

const typeOf = ({ dataType }: StepNode['field']): string => shorten(sqlString(dataType));

const binderFor = ({ path, source, field }: CastNode | NestNode, scope: Scope): Bind =>
  scope.binder(path, `${formatPath(path)}: ${typeOf(source.field)} to ${typeOf(field)}`);

class Compiler {
  readonly findings: SqlFinding[] = [];
  readonly problems: Problem[] = [];
  readonly #tree: StepTree;

  constructor(tree: StepTree) {
    this.#tree = tree;
  }

  children({ children, extras }: Pick<StepTree, 'children' | 'extras'>, level: Level): string[] {
    for (const extra of extras) this.#extra(extra, level);
    return children.map((node) => {
      try {
        return 'source' in node && node.fallback ? this.#choice(node, node.fallback, level) : this.#node(node, level);
      } catch (error) {
        if (!(error instanceof SchemacastError)) throw error;
        this.problems.push(problemAt(node.path, error.code, error.message));
        return 'NULL';
      }
    });
  }

  #extra(extra: Extra, level: Level): void {
    const { action, source, onInvalid: outcome } = extra;
    const operand = sourceOperand(source, level);
    const when = isHeld(source, level);
    const found = { path: formatPath(source.path), when, loops: level.loops };
    if (action !== 'refuse') {
      this.findings.push({ ...found, counter: action === 'drop' ? 'dropped' : 'rescued' });
      return;
    }
    const explain = (json: string | null): Explanation => unexpectedValue(extra, json ?? 'null');
    const value = withLowerEscapes(jsonOf(operand, level.scope.names));
    const detail = {
      code: literal(extraCode(source.path)),
      value,
      message: 'The target has no place for the value.',
      explain,
    };
    this.findings.push({ ...found, counter: 'invalid', outcome, detail });
  }

  /** Takes from each object the first source that it has, or else the fallback. */
  #choice(first: CastNode | NestNode, fallback: FillNode, level: Level): string {
    const bind = level.scope.binder(first.path, `${formatPath(first.path)}: its source`);
    const branches: Branch[] = [];
    const lacking: string[] = [];
    const where = (...tests: string[]): Level => {
      const all = [...(level.holder ? [`${level.holder} IS NOT NULL`] : []), ...lacking, ...tests];
      return { ...level, holder: bind('chosen', `IF(${all.join(' AND ')}, true, NULL)`), isChoice: true };
    };
    for (const node of [first, ...(first.alternatives ?? [])]) {
      const absent = isAbsent(node.source, level);
      if (node === first && absent === 'false' && !first.alternatives?.length) return this.#node(first, level);
      if (node.source.isSpare) {
        const when = `NOT (${lacking.join(' AND ')}) AND ${isHeld(node.source, level)}`;
        this.findings.push({ path: formatPath(node.source.path), counter: 'dropped', when, loops: level.loops });
      }
      const chosen = where(`NOT (${absent})`);
      branches.push([`${chosen.holder} IS NOT NULL`, this.#node(node, chosen)]);
      lacking.push(`(${absent})`);
    }
    return caseOf(branches, this.#fill(fallback, where()));
  }

  #node(node: StepNode, level: Level): string {
    if (node.kind === 'rescue') return rescuedData(this.#tree, level.sources, level.scope.names);
    requireKeysInSql(node.settings);
    if (node.kind === 'fill') return this.#fill(node, level);
    if (node.kind === 'nest' && node.source.parts) return structOfEntries(this.#fields(node, [], level, level.holder));
    const { source, isNull } = this.#arrival(node, level);
    let value: string;
    if (node.kind === 'cast') value = this.#cast(node, source, level);
    else
      value = source.type.kind === 'struct' ? this.#struct(node, source, level) : this.#collection(node, source, level);

    const ifNull = ifNullColumn(node);
    if (ifNull) {
      this.findings.push({ path: formatPath(node.path), counter: 'replaced', when: isNull, loops: level.loops });
      return call('IF', isNull, constant(node.field.dataType, cellAt(ifNull, 0)), value);
    }
    if (!node.field.nullable)
      this.#invalid(node, level, isNull, {
        code: literal('NOT_NULL_ASSERT_VIOLATION'),
        value: 'CAST(NULL AS STRING)',
        message: 'The value is null, but the column is NOT NULL.',
      });
    return value;
  }

  #arrival(node: CastNode | NestNode, level: Level): Arrival {
    const { field, path, settings, unpacking } = node;
    const { loops, scope, holder } = level;
    const bind = binderFor(node, scope);
    const found = sourceOperand(node.source, level, level.isChoice);
    const arrived = node.source.reach || level.isChoice ? { ...found, sql: bind('source', found.sql) } : found;
    const { operand, ...counts } = unpacking
      ? cleanText(arrived, unpacking, bind)
      : cleaned(arrived, field.dataType, settings, bind);
    for (const counter of ['markedNull', 'trimmed'] as const)
      if (counts[counter]) this.findings.push({ path: formatPath(path), counter, when: counts[counter], loops });
    const source = unpacking ? unpacked(operand, unpacking, scope) : withoutVariantNull(operand, field.dataType, bind);
    const flaws = [
      ...sourceFlaws(node.source, field.dataType, level),
      ...(unpacking ? flawsOf(source, field.dataType) : []),
    ];
    for (const {
      cause: { code, reason },
      text,
    } of flaws)
      this.#invalid(node, level, `${text} IS NOT NULL`, {
        code: literal(code),
        value: text,
        reason,
        message: `The value ${reason}.`,
      });
    const tests = [
      `${source.sql} IS NULL`,
      holder && `${holder} IS NOT NULL`,
      ...flaws.map(({ text }) => `${text} IS NULL`),
    ];
    return { source, isNull: tests.filter(Boolean).join(' AND ') };
  }

  #fill(node: FillNode, level: Level): string {
    const { holder, loops } = level;
    const when = holder ? `${holder} IS NOT NULL` : 'true';
    if (node.isRequired) {
      const absent = absentField(node);
      this.#invalid(node, level, when, {
        code: literal(absent.code),
        value: 'CAST(NULL AS STRING)',
        message: absent.message,
        explain: () => absent,
      });
    } else this.findings.push({ path: formatPath(node.path), counter: 'filled', when, loops });
    return constant(node.field.dataType, node.value === null ? null : cellAt(defaultColumn(node), 0));
  }

  #invalid(node: CastNode | NestNode | FillNode, { loops }: Level, when: string, detail: Omit<Detail, 'node'>): void {
    const { path, onInvalid } = handlingOf(node);
    this.findings.push({ path, counter: 'invalid', outcome: onInvalid, when, detail: { node, ...detail }, loops });
  }

  #cast(node: CastNode, source: Operand, level: Level): string {
    const { field, path, settings } = node;
    const { loops, scope } = level;
    const bind = binderFor(node, scope);
    const {
      value,
      errors = [],
      lost,
    } = convert({ source, to: field.dataType, settings, legacy: this.#tree.legacy, bind });
    const original = shown(source, settings.timeZone);
    const unsound: string[] = [];
    const code = bind('error', caseOf([[`${source.sql} IS NULL`, 'NULL'], ...errors]));
    if (errors.length > 0) {
      const pattern = settings.format === undefined ? '' : ` in the format ${formatsOf(settings).join(' or ')}`;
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
    // An invalid key is nulled too, so that it is not also found to repeat another. Nor must a rule see an invalid value.
    const isNulled =
      judgesValues(this.#tree.rules) ||
      handlingOf(node).onInvalid === 'null' ||
      (loops.length > 0 && path.includes('key'));
    return isNulled && unsound.length > 0 ? call('IF', unsound.join(' OR '), 'NULL', value) : value;
  }

  #fields(node: NestNode, sources: readonly Operand[], outer: Level, holder?: string): [name: string, sql: string][] {
    const values = this.children(node, { sources, scope: outer.scope, loops: outer.loops, outer, holder });
    return values.map((value, at) => [node.children[at].field.name, value]);
  }

  #struct(node: NestNode, source: Operand, level: Level): string {
    const sources = fieldsOf(source);
    const fields = this.#fields(node, sources, level, source.sql);
    const isKept = ({ name }: StepNode['field'], at: number): boolean =>
      name === fields[at][0] && fields[at][1] === sources[at].sql;
    if (!source.json && fields.length === sources.length && childFields(source.type).every(isKept)) return source.sql;
    return call('IF', `${source.sql} IS NULL, NULL`, structOfEntries(fields));
  }

  #collection(node: NestNode, source: Operand, level: Level): string {
    const { names } = level.scope;
    const item = names.fresh(node.path, 'item');
    const { items, children: sources } = itemsOf(source, item);
    const loop = { items, item, scope: new Scope(names) };
    const values = this.children(node, { sources, scope: loop.scope, loops: [...level.loops, loop], outer: level });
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
  const values = compiler.children(tree, { sources: sources.map(withoutCollations), scope, loops: [] });
  if (compiler.problems.length > 0) throw problemsError('As Spark SQL, the plan has', compiler.problems);
  const { findings } = compiler;
  const ruled = compileRules(tree.rules, tree.output, values, findings, scope);
  const outputs = ruled.values.map((sql, at) => withCollations(sql, tree.output.fields[at].dataType));
  return { values: outputs, keys: ruled.keys, findings };
}
