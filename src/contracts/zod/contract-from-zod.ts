import type { $ZodType, $ZodTypes } from 'zod/v4/core';
import type { Policy } from '../../reconcile/policy/policy.js';
import type { ColumnRules, RuleValue, UncheckedRule } from '../../reconcile/policy/rules.js';
import { whyUnsupported } from '../../reconcile/rules/support.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import { formatPath, type Path } from '../../types/path.js';
import { quoteIdentifier } from '../../types/print.js';
import { isDateOrTimestamp, isInteger, isText } from '../../types/traits.js';
import type { Contract } from '../contract.js';
import { fromZod } from './from-zod.js';
import { javaPatternOf } from './java-pattern.js';

/** The parts of zod's checks that state a rule. A format such as `z.email()` is a check of its own. */
interface ZodCheck {
  readonly check?: string;
  readonly format?: string;
  readonly pattern?: RegExp;
  readonly value?: number | bigint | Date;
  readonly inclusive?: boolean;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly length?: number;
  readonly size?: number;
}

/** The formats that zod tests by their pattern and by nothing else. */
const PATTERN_FORMATS = new Set(
  `regex starts_with ends_with includes lowercase uppercase email uuid guid ulid xid ksuid cuid cuid2 nanoid e164 ipv4
  cidrv4 mac date time datetime duration emoji`.split(/\s+/),
);
/** The ranges of zod's integers that are narrower than their Spark types. */
const RANGES: Readonly<Record<string, ColumnRules>> = {
  uint32: { min: 0, max: 2 ** 32 - 1 },
  uint64: { min: 0, max: String(2n ** 64n - 1n) },
};

const sqlText = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
const plainValue = (value: unknown): RuleValue =>
  value instanceof Date ? value.toISOString() : typeof value === 'bigint' ? String(value) : (value as RuleValue);

/** The schemas whose checks an output has passed, outermost first. The last gives it its shape. */
function layersOf(schema: $ZodType): $ZodTypes[] {
  const layer = schema as $ZodTypes;
  const { def } = layer._zod;
  if ('innerType' in def) return [layer, ...layersOf(def.innerType)];
  if (def.type === 'lazy') return [layer, ...layersOf(def.getter())];
  return def.type === 'pipe' ? [layer, ...layersOf(def.out)] : [layer];
}

function childrenOf({ _zod: { def } }: $ZodTypes): readonly $ZodType[] {
  if (def.type === 'object') return Object.values(def.shape);
  if (def.type === 'array') return [def.element];
  return def.type === 'map' || def.type === 'record' ? [def.keyType, def.valueType] : [];
}

class RuleCollector {
  readonly #schema: StructType;
  readonly #columns = new Map<string, ColumnRules>();
  readonly #checks = new Map<string, string>();
  readonly #unchecked: UncheckedRule[] = [];

  constructor(schema: StructType) {
    this.#schema = schema;
  }

  get policy(): Policy {
    return {
      ...(this.#columns.size > 0 && { columns: Object.fromEntries(this.#columns) }),
      ...(this.#checks.size > 0 && { checks: Object.fromEntries(this.#checks) }),
      ...(this.#unchecked.length > 0 && { unchecked: this.#unchecked }),
    };
  }

  #leave(path: Path, rule: string, reason: string): void {
    this.#unchecked.push({ rule, ...(path.length > 0 && { column: formatPath(path) }), reason });
  }

  #addCheck(path: Path, rule: string, conditionOn: (column: string) => string): void {
    const condition = conditionOn(path.map(quoteIdentifier).join('.'));
    const reason = whyUnsupported(this.#schema, { checks: { [rule]: condition } });
    const name = `${formatPath(path)} ${rule}`;
    if (reason) this.#leave(path, rule, reason);
    else this.#checks.set(name, this.#checks.has(name) ? `${this.#checks.get(name)} AND ${condition}` : condition);
  }

  /** A column has each key once. Of two bounds the tighter stays, and a second pattern becomes a check. */
  #add(path: Path, rule: string, rules: ColumnRules): void {
    const column = formatPath(path);
    const earlier = this.#columns.get(column) ?? {};
    const { pattern } = rules;
    const reason = whyUnsupported(this.#schema, { columns: { [column]: rules } });
    const isTighter = ([key, value]: [string, RuleValue]): boolean => {
      const other = earlier[key as 'min'];
      if (other === undefined) return true;
      const [low, high] = key.startsWith('min') ? [other, value] : [value, other];
      return (
        whyUnsupported(this.#schema, {
          columns: {
            [column]: key.endsWith('Length')
              ? { minLength: Number(low), maxLength: Number(high) }
              : { min: low, max: high },
          },
        }) === undefined
      );
    };
    if (reason) this.#leave(path, rule, reason);
    else if (pattern !== undefined && earlier.pattern !== undefined)
      this.#addCheck(path, rule, (name) => `${name} RLIKE ${sqlText(pattern)}`);
    else this.#columns.set(column, { ...earlier, ...Object.fromEntries(Object.entries(rules).filter(isTighter)) });
  }

  #bound(path: Path, type: DataType, { check, value, inclusive }: ZodCheck): void {
    const isLower = check === 'greater_than';
    const [key, rule] = isLower ? ['min', inclusive ? 'gte' : 'gt'] : ['max', inclusive ? 'lte' : 'lt'];
    if (isInteger(type) && typeof value === 'number') {
      const [inward, outward] = isLower ? [Math.ceil, Math.floor] : [Math.floor, Math.ceil];
      this.#add(path, rule, { [key]: inclusive ? inward(value) : outward(value) + (isLower ? 1 : -1) });
    } else if (inclusive) this.#add(path, rule, { [key]: plainValue(value) });
    else if (typeof value === 'bigint') this.#add(path, rule, { [key]: String(value + (isLower ? 1n : -1n)) });
    else
      this.#addCheck(
        path,
        rule,
        (name) => `${name} ${isLower ? '>' : '<'} ${value instanceof Date ? sqlText(value.toISOString()) : value}`,
      );
  }

  #format(path: Path, type: DataType, { format = '', pattern }: ZodCheck): void {
    // The type says as much.
    if (isDateOrTimestamp(type) && (format === 'date' || format === 'datetime')) return;
    const translated = pattern && PATTERN_FORMATS.has(format) ? javaPatternOf(pattern) : undefined;
    if (translated !== undefined && isText(type)) this.#add(path, format, { pattern: translated });
    else this.#leave(path, format, 'No Java pattern on this column tests the same.');
  }

  #check(path: Path, type: DataType, check: ZodCheck): void {
    const { check: kind, format = '', minimum, maximum, length = check.size, value } = check;
    if (kind === undefined || kind === 'overwrite' || kind === 'describe' || kind === 'meta') return;
    if (kind === 'greater_than' || kind === 'less_than') this.#bound(path, type, check);
    else if (kind === 'string_format') this.#format(path, type, check);
    else if (kind === 'number_format' || kind === 'bigint_format') {
      if (Object.hasOwn(RANGES, format)) this.#add(path, format, RANGES[format]);
    } else if (kind === 'min_length' || kind === 'min_size') this.#add(path, 'min', { minLength: minimum });
    else if (kind === 'max_length' || kind === 'max_size') this.#add(path, 'max', { maxLength: maximum });
    else if (kind === 'length_equals' || kind === 'size_equals')
      this.#add(path, 'length', { minLength: length, maxLength: length });
    else if (kind !== 'multiple_of')
      this.#leave(path, kind === 'custom' ? 'refine' : kind, 'It is a JavaScript function.');
    else if (isInteger(type)) this.#addCheck(path, 'multipleOf', (name) => `${name} % ${value} = 0`);
    else
      this.#leave(
        path,
        'multipleOf',
        "zod allows for rounding in a multiple that is not an integer, and Spark's % does not.",
      );
  }

  collect(schema: $ZodType, type: DataType, path: Path): void {
    const layers = layersOf(schema);
    for (const {
      _zod: { def },
    } of layers.toReversed()) {
      // `z.instanceof(Uint8Array)` is a check of its own, and the type says as much.
      const own = def.type === 'custom' && type.kind === 'binary' ? [] : [def];
      for (const check of [...own, ...(def.checks ?? []).map((each) => each._zod.def)])
        this.#check(path, type, check as ZodCheck);
    }
    const core = layers[layers.length - 1];
    const { def, values, pattern } = core._zod;
    const listed = [...(values ?? [])].filter((value) => value !== null && value !== undefined);
    if (listed.length > 0) this.#add(path, def.type, { in: listed.map(plainValue) });
    else if (def.type === 'template_literal') this.#format(path, type, { format: 'regex', pattern });
    else if (def.type === 'union') this.#union(def.options, type, path);
    const [fields, children] = [childFields(type), childrenOf(core)];
    if (fields.length === children.length)
      for (const [at, { name, dataType }] of fields.entries()) this.collect(children[at], dataType, [...path, name]);
  }

  #union(options: readonly $ZodType[], type: DataType, path: Path): void {
    const present = options.filter(({ _zod: { def } }) => def.type !== 'null' && def.type !== 'undefined');
    const statesRules = (option: $ZodType): boolean => {
      const alone = new RuleCollector(this.#schema);
      alone.collect(option, type, path);
      return Object.keys(alone.policy).length > 0;
    };
    if (present.length === 1) this.collect(present[0], type, path);
    else if (present.length > 0 && present.every(statesRules))
      this.#leave(path, 'union', 'Its alternatives have different rules.');
  }
}

/**
 * The contract of a zod object: the struct that `fromZod` gives, with its enums, bounds, lengths and patterns as rules.
 * What cannot be a rule, such as a refinement, is listed under `unchecked`.
 *
 * @example
 * const contract = contractFromZod(z.object({ qty: z.int32().min(1), state: z.enum(['open', 'shut']) }));
 */
export function contractFromZod(schema: $ZodType): Contract {
  const struct = fromZod(schema);
  const collector = new RuleCollector(struct);
  collector.collect(schema, struct, []);
  return { schema: struct, policy: collector.policy };
}
