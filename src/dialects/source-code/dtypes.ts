// A schema as pandas' dtypes or as a structured dtype of NumPy. Where one dtype loses values and another keeps them,
// code takes the other.

import { requireDistinctNames, stringLiteral, textFor } from '../../mappings/dtypes/from-spark.js';
import type { StructField, StructType } from '../../types/model.js';
import { originOf } from '../../types/origin.js';
import { isText } from '../../types/traits.js';
import { block } from './layout.js';

/** The dtype that pandas wrote a column from, where its Spark type cannot say as much. */
function writtenDtype(field: StructField): string | undefined {
  const { system, type = '' } = originOf(field) ?? {};
  const says = field.dataType.kind === 'timestamp' ? /^datetime64\[[mun]?s, [\w/:+-]+\]$/ : /^category$/;
  return system === 'pandas' && says.test(type) ? type : undefined;
}

export function pandasCode(schema: StructType, onWarning: (message: string) => void): string {
  requireDistinctNames(schema);
  const entries = schema.fields.map((field) => {
    const options = { nullableDtypes: field.nullable, onWarning };
    const dtype = writtenDtype(field) ?? textFor(field, 'pandas', options, [field.name]);
    return `${stringLiteral(field.name)}: ${stringLiteral(dtype)}`;
  });
  return `dtypes = ${block('{', entries, '}')}`;
}

export function numpyCode(schema: StructType, onWarning: (message: string) => void): string {
  requireDistinctNames(schema);
  const names = schema.fields.map(({ name }) => stringLiteral(name));
  const formats = schema.fields.map((field) => {
    // Within a structured dtype, str and bytes of no stated length have room for nothing.
    const isUnsized = isText(field.dataType) || field.dataType.kind === 'binary';
    return stringLiteral(isUnsized ? 'object' : textFor(field, 'numpy', { onWarning }, [field.name]));
  });
  // In a list of pairs, NumPy renames a field whose name is empty.
  const fields = names.includes('""')
    ? block('{', [`"names": [${names.join(', ')}]`, `"formats": [${formats.join(', ')}]`], '}')
    : block(
        '[',
        names.map((name, at) => `(${name}, ${formats[at]})`),
        ']',
      );
  return `import numpy as np\n\ndtype = np.dtype(${fields})`;
}
