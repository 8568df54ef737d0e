// The two dialects that are YAML and hold rules: an ODCS contract, and a properties file of dbt's.

import type { Check, Severity, UniqueKey } from '../../reconcile/policy/rules.js';
import { commentOf } from '../../sql/text.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructField } from '../../types/model.js';
import type { Path } from '../../types/path.js';
import { sqlString } from '../../types/print.js';
import { type Family, familyOf, isDateOrTimestamp, isNumber, isText } from '../../types/traits.js';
import { stringify } from '../yaml-library.js';
import { jsonValue, type Subject } from './writing.js';

/** Most tools read YAML 1.1, in which `no` and `2024-01-01` are not text unless they are in quotes. */
const yamlText = (value: unknown): string =>
  stringify(value, { version: '1.1', lineWidth: 0, aliasDuplicateObjects: false }).trimEnd();

const unlessEmpty = <Value extends object>(value: Value): Value | undefined =>
  Object.values(value).some((member) => member !== undefined) ? value : undefined;

/** The checks and keys of a policy that set a row aside. */
function strictRules({ policy }: Subject): { checks: [string, string][]; keys: (readonly string[])[] } {
  const isStrict = ({ onViolation = policy.onViolation, maxViolations }: Severity): boolean =>
    onViolation !== 'warn' && maxViolations === undefined;
  const checks = Object.entries(policy.checks ?? {}).map(([name, check]): [string, Check] => [
    name,
    typeof check === 'string' ? { condition: check } : check,
  ]);
  const keys = (policy.unique ?? []).map((key): UniqueKey => ('columns' in key ? key : { columns: key }));
  return {
    checks: checks.filter(([, check]) => isStrict(check)).map(([name, { condition }]) => [name, condition]),
    keys: keys.filter((key) => isStrict(key) && key.where === undefined).map(({ columns }) => columns),
  };
}

const LOGICAL_TYPES: Readonly<Record<Family, string>> = {
  void: 'string',
  boolean: 'boolean',
  integer: 'integer',
  floating: 'number',
  decimal: 'number',
  text: 'string',
  binary: 'string',
  date: 'date',
  time: 'time',
  timestamp: 'timestamp',
  interval: 'string',
  variant: 'object',
  nested: 'object',
};

export function odcsText(subject: Subject): string {
  const { name, schema, policy, table, settingsAt } = subject;

  function optionsOf(type: DataType, path: Path): object | undefined {
    const { min, max, minLength, maxLength, pattern, format, timeZone } = settingsAt(path);
    const bounds = { minimum: jsonValue(min, type), maximum: jsonValue(max, type) };
    if (isText(type)) return unlessEmpty({ minLength, maxLength, pattern });
    if (type.kind === 'array') return unlessEmpty({ minItems: minLength, maxItems: maxLength });
    if (type.kind === 'map') return unlessEmpty({ minProperties: minLength, maxProperties: maxLength });
    if (isNumber(type)) return unlessEmpty(bounds);
    if (!isDateOrTimestamp(type) && type.kind !== 'time') return undefined;
    const zone = timeZone ?? (policy.timeZone === 'UTC' ? undefined : policy.timeZone);
    return unlessEmpty({
      ...bounds,
      format: typeof format === 'string' ? format : undefined,
      defaultTimezone: type.kind === 'timestamp' ? zone : undefined,
    });
  }

  function property(field: StructField, path: Path): object {
    const { dataType: type } = field;
    const { unique, in: listed } = settingsAt(path);
    const members = childFields(type).map((child) => property(child, [...path, child.name]));
    const position = (table.partitions ?? []).findIndex(
      ({ transform, column }) => transform === 'identity' && path.length === 1 && column === field.name,
    );
    return {
      name: field.name,
      logicalType: type.kind === 'array' ? 'array' : LOGICAL_TYPES[familyOf(type)],
      physicalType: sqlString(type),
      description: commentOf(field) || undefined,
      required: field.nullable ? undefined : true,
      unique: unique || undefined,
      ...(position >= 0 && { partitioned: true, partitionKeyPosition: position + 1 }),
      logicalTypeOptions: optionsOf(type, path),
      quality: listed && [
        {
          metric: 'invalidValues',
          arguments: { validValues: listed.map((value) => jsonValue(value, type)) },
          mustBe: 0,
        },
      ],
      ...(type.kind === 'struct' && { properties: members }),
      ...(type.kind === 'array' && { items: members[0] }),
    };
  }

  const { checks, keys } = strictRules(subject);
  const { min, max, onViolation = policy.onViolation } = policy.rowCount ?? {};
  const severity = onViolation === 'warn' ? 'warning' : undefined;
  const quality = [
    ...keys.map((properties) => ({ metric: 'duplicateValues', arguments: { properties }, mustBe: 0 })),
    ...(min === undefined ? [] : [{ metric: 'rowCount', mustBeGreaterOrEqualTo: min, severity }]),
    ...(max === undefined ? [] : [{ metric: 'rowCount', mustBeLessOrEqualTo: max, severity }]),
    ...checks.map(([own, condition]) => ({
      name: own,
      type: 'sql',
      query: `SELECT COUNT(*) FROM {object} WHERE NOT (${condition})`,
      mustBe: 0,
    })),
  ];
  const properties = schema.fields.map((field) => property(field, [field.name]));
  const object = {
    name,
    logicalType: 'object',
    physicalType: 'table',
    description: table.comment,
    properties,
    quality: unlessEmpty(quality),
  };
  return yamlText({
    apiVersion: 'v3.1.0',
    kind: 'DataContract',
    id: name,
    version: '1.0.0',
    status: 'draft',
    schema: [object],
  });
}

/** dbt renders its files as Jinja, so a brace that would open a tag is written as an expression that gives it. */
function withoutJinja(value: unknown): unknown {
  if (typeof value === 'string') return value.replace(/\{(?=[{%#])/g, "{{ '{' }}");
  if (Array.isArray(value)) return value.map(withoutJinja);
  return typeof value === 'object' && value !== null
    ? Object.fromEntries(Object.entries(value).map(([key, member]) => [key, withoutJinja(member)]))
    : value;
}

export function dbtText(subject: Subject): string {
  const { name, schema, table, settingsAt } = subject;
  const columns = schema.fields.map((field) => {
    const { dataType: type } = field;
    const { unique, in: listed, min, max } = settingsAt([field.name]);
    // A bound goes into dbt's SQL as it is written.
    const bound = (value: unknown): unknown =>
      value === undefined || isNumber(type) ? jsonValue(value, type) : `'${String(value).replaceAll("'", '')}'`;
    const range = unlessEmpty({ min_value: bound(min), max_value: bound(max) });
    const values = listed?.map((value) => jsonValue(value, type));
    const tests = [
      ...(unique ? ['unique'] : []),
      ...(values
        ? [
            {
              accepted_values: {
                arguments: { values, quote: values.some((value) => typeof value === 'string') ? undefined : false },
              },
            },
          ]
        : []),
      ...(range ? [{ 'dbt_utils.accepted_range': { arguments: range } }] : []),
    ];
    return {
      name: field.name,
      quote: /^[a-z_]\w*$/i.test(field.name) ? undefined : true,
      data_type: sqlString(type),
      description: commentOf(field) || undefined,
      constraints: field.nullable ? undefined : [{ type: 'not_null' }],
      data_tests: unlessEmpty(tests),
    };
  });
  const { checks, keys } = strictRules(subject);
  const model = {
    name: name.slice(name.lastIndexOf('.') + 1),
    description: table.comment,
    config: { contract: { enforced: true } },
    constraints: unlessEmpty(checks.map(([own, expression]) => ({ type: 'check', name: own, expression }))),
    data_tests: unlessEmpty(
      keys.map((key) => ({
        'dbt_utils.unique_combination_of_columns': { arguments: { combination_of_columns: key } },
      })),
    ),
    columns,
  };
  return yamlText({ version: 2, models: [withoutJinja(model)] });
}
