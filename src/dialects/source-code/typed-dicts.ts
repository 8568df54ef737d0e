import { nameIn, requireDistinctNames, stringLiteral, warnOfLosses } from '../../mappings/dtypes/from-spark.js';
import { childFields } from '../../types/children.js';
import type { StructField, StructType } from '../../types/model.js';
import type { Path } from '../../types/path.js';
import { block } from './layout.js';

/** A schema as TypedDicts, in the form that takes any text as a key. `Row` is the last, and holds the others. */
export function pythonCode(schema: StructType, onWarning: (message: string) => void): string {
  const modules = new Set<string>();
  const definitions: string[] = [];

  function define(struct: StructType, path: Path): string {
    requireDistinctNames(struct, path);
    const entries = struct.fields.map((field) => `${stringLiteral(field.name)}: ${hint(field, path)}`);
    const name = path.length === 0 ? 'Row' : `Struct${definitions.length + 1}`;
    definitions.push(`${name} = TypedDict("${name}", ${block('{', entries, '}')})`);
    return name;
  }

  function hint({ name, dataType, nullable }: StructField, parent: Path): string {
    if (dataType.kind === 'void') return 'None';
    const [path, orNone] = [[...parent, name], nullable ? ' | None' : ''];
    if (dataType.kind === 'struct') return define(dataType, path) + orNone;
    const head = nameIn(dataType, 'python', {}, path);
    if (head.includes('.')) modules.add(head.split('.')[0]);
    const inner = childFields(dataType).map((child) => hint(child, path));
    return head + (inner.length > 0 ? `[${inner.join(', ')}]` : '') + orNone;
  }

  define(schema, []);
  for (const field of schema.fields) warnOfLosses(field, 'python', { onWarning }, [field.name]);
  const imports = [...[...modules].sort().map((name) => `import ${name}`), 'from typing import TypedDict'];
  return [imports.join('\n'), ...definitions].join('\n\n');
}
