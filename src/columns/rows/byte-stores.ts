import { ByteSink } from '../../scalars/byte-sink.js';
import { countCharacters, hasLoneSurrogate } from '../../scalars/utf8.js';
import { VariantBuilder } from '../../scalars/variant/builder.js';
import type { DataType } from '../../types/model.js';
import { sqlString } from '../../types/print.js';
import { writeVariantValue } from '../variant/values.js';
import type { Store } from './misfit.js';
import { Misfit, wrongKind } from './misfit.js';
import { kindOf } from './value-kinds.js';

/** A sink that will not have to grow for these values, so long as their text is ASCII. */
export function sinkFor(values: readonly unknown[]): ByteSink {
  let total = 0;
  let longest = 0;
  for (const value of values) {
    if (typeof value !== 'string') continue;
    total += value.length;
    if (value.length > longest) longest = value.length;
  }
  return new ByteSink(Math.min(total + 2 * longest, 2 ** 30));
}

function textStore(type: DataType, sink: ByteSink): Store {
  return (value) => {
    if (typeof value !== 'string') return wrongKind(type);
    const start = sink.length;
    sink.text(value);
    if (sink.length - start > value.length && hasLoneSurrogate(value))
      return new Misfit(
        'INVALID_UTF8_STRING',
        'holds half of a surrogate pair, which UTF-8 cannot. Mend it with toWellFormed().',
      );
    if (type.kind !== 'char' && type.kind !== 'varchar') return undefined;
    const spare = type.length - countCharacters(sink.bytes, start, sink.length);
    if (spare < 0)
      return new Misfit('EXCEED_LIMIT_LENGTH', `is longer than ${sqlString(type)}. Shorten it, or use STRING.`);
    if (type.kind === 'char') sink.text(' '.repeat(spare));
    return undefined;
  };
}

function variantStore(sink: ByteSink): Store {
  const builder = new VariantBuilder();
  return (value) => {
    const misfit = writeVariantValue(builder, value);
    if (misfit) builder.discard();
    else builder.finish(sink);
    return misfit;
  };
}

/** The store for text, binary or variants, which appends to `sink`. */
export function byteStoreFor(type: DataType, sink: ByteSink): Store {
  if (type.kind === 'variant') return variantStore(sink);
  if (type.kind !== 'binary') return textStore(type, sink);
  return (value) => {
    if (kindOf(value) !== 'bytes') return wrongKind(type);
    sink.copy(value as Uint8Array);
    return undefined;
  };
}
