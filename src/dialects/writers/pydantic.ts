// pydantic 2 models: one for each struct, and last the one for a row.

import { stringLiteral } from '../../mappings/dtypes/from-spark.js';
import { commentOf } from '../../sql/text.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import type { Path } from '../../types/path.js';
import { isInteger, isNumber, isText } from '../../types/traits.js';
import { type ByKind, jsonValue, namer, pascalCase, type Subject, withTypeLimits } from './writing.js';

const HINTS: ByKind<string> = {
  void: 'None',
  boolean: 'bool',
  byte: 'int',
  short: 'int',
  integer: 'int',
  long: 'int',
  float: 'float',
  double: 'float',
  decimal: 'decimal.Decimal',
  string: 'str',
  char: 'str',
  varchar: 'str',
  binary: 'bytes',
  date: 'datetime.date',
  time: 'datetime.time',
  timestamp: 'pydantic.AwareDatetime',
  timestamp_ntz: 'pydantic.NaiveDatetime',
  day_time_interval: 'datetime.timedelta',
  year_month_interval: 'int',
  variant: 'pydantic.JsonValue',
};

/** Python's keywords, the names that hints use, and BaseModel's own. A field of such a name gets another, and an alias. */
const RESERVED = new Set(
  `False None True and as assert async await break class continue def del elif else except finally for from global if import in
  is lambda nonlocal not or pass raise return try while with yield bool int float str bytes list dict datetime decimal pydantic
  typing Config construct copy json from_orm parse_file parse_obj parse_raw schema schema_json update_forward_refs validate`.split(
    /\s+/,
  ),
);

function attributeName(name: string): string {
  // A name that starts with a capital could hide the class of a later field.
  const plain = name
    .replace(/\W/g, '_')
    .replace(/^[A-Z]/, (letter) => letter.toLowerCase())
    .replace(/^(?![a-z])|^(?=model_)/, 'field_');
  return RESERVED.has(plain) ? `${plain}_` : plain;
}

function pythonValue(value: unknown, type: DataType): string | undefined {
  const plain = jsonValue(value, type);
  if (plain === undefined || typeof plain === 'object') return undefined;
  if (typeof plain === 'boolean') return plain ? 'True' : 'False';
  if (type.kind === 'decimal') return `decimal.Decimal(${stringLiteral(String(value))})`;
  if (isNumber(type)) return isInteger(type) && /^-?[1-9]\d*$/.test(String(value)) ? String(value) : String(plain);
  const day = type.kind === 'date' ? /^(\d{4})-(\d\d)-(\d\d)$/.exec(String(value)) : null;
  return day
    ? `datetime.date(${day.slice(1).map(Number).join(', ')})`
    : isText(type)
      ? stringLiteral(String(value))
      : undefined;
}

const argumentsOf = (keywords: Readonly<Record<string, unknown>>): string[] =>
  Object.entries(keywords).flatMap(([key, value]) => (value === undefined ? [] : `${key}=${value}`));

export function pydanticText({ name: tableName, schema, policy, settingsAt }: Subject): string {
  const modules = new Set(['pydantic']);
  const classes: string[] = [];
  const className = namer((name) => (RESERVED.has(pascalCase(name)) ? `${pascalCase(name)}Model` : pascalCase(name)));
  const using = (module: string, code: string): string => {
    modules.add(module);
    return code;
  };

  function bareHint(type: DataType, path: Path): string {
    const members = (): string =>
      childFields(type)
        .map((child) => hintOf(child, [...path, child.name]))
        .join(', ');
    if (type.kind === 'struct')
      return define(type, className(path.findLast((name) => name !== 'element' && name !== 'value') ?? 'item'), path);
    if (type.kind === 'array' || type.kind === 'map') return `${type.kind === 'array' ? 'list' : 'dict'}[${members()}]`;
    const hint = HINTS[type.kind];
    return hint.includes('.') ? using(hint.split('.')[0], hint) : hint;
  }

  function hintOf({ dataType: type, nullable }: StructField, path: Path): string {
    const { min, max, minLength, maxLength, pattern, in: listed } = withTypeLimits(type, settingsAt(path));
    const orNone = nullable && type.kind !== 'void' ? ' | None' : '';
    if (listed && (isText(type) || isInteger(type)))
      return using('typing', `typing.Literal[${listed.map((value) => pythonValue(value, type)).join(', ')}]${orNone}`);
    const limits = argumentsOf({
      ...(type.kind === 'decimal' && { max_digits: type.precision, decimal_places: type.scale }),
      ge: pythonValue(min, type),
      le: pythonValue(max, type),
      min_length: minLength,
      max_length: maxLength,
      pattern: pattern === undefined ? undefined : stringLiteral(pattern),
    });
    const hint = bareHint(type, path);
    return (
      (limits.length > 0 ? using('typing', `typing.Annotated[${hint}, pydantic.Field(${limits.join(', ')})]`) : hint) +
      orNone
    );
  }

  function define(struct: StructType, name: string, parent: Path): string {
    const attribute = namer(attributeName);
    const lines = struct.fields.map((field) => {
      const path = [...parent, field.name];
      const own = attribute(field.name);
      const { default: stated, required } = settingsAt(path);
      const value = pythonValue(stated, field.dataType) ?? (field.nullable && !required ? 'None' : undefined);
      const more = argumentsOf({
        alias: own === field.name ? undefined : stringLiteral(field.name),
        description: commentOf(field) ? stringLiteral(commentOf(field)) : undefined,
      });
      const assigned =
        more.length > 0 ? `pydantic.Field(${[...argumentsOf({ default: value }), ...more].join(', ')})` : value;
      return `${own}: ${hintOf(field, path)}${assigned === undefined ? '' : ` = ${assigned}`}`;
    });
    const body = [...(policy.extra === 'fail' ? ['model_config = pydantic.ConfigDict(extra="forbid")'] : []), ...lines];
    classes.push([`class ${name}(pydantic.BaseModel):`, ...(body.length > 0 ? body : ['pass'])].join('\n    '));
    return name;
  }

  define(schema, className(tableName.slice(tableName.lastIndexOf('.') + 1)), []);
  const imports = ['datetime', 'decimal', 'typing']
    .filter((module) => modules.has(module))
    .map((module) => `import ${module}\n`);
  return [`${imports.join('')}${imports.length > 0 ? '\n' : ''}import pydantic`, ...classes].join('\n\n\n');
}
