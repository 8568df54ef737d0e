// Holds the conversion functions and `unionByName` against Spark's answers, recorded or fresh.

import { batchOf } from '../../src/columns/column.js';
import { concatColumns } from '../../src/columns/gather.js';
import { batchesOf, frameOf } from '../../src/frame/data-frame.js';
import * as api from '../../src/index.js';
import { childFields } from '../../src/types/children.js';
import { differences } from '../casts/replay.js';
import { attempt } from '../support/errors.js';
import { columnOfRecorded, normalized, recordedOf } from '../support/recorded-cells.js';

/** Spark finds these faults of a call at each row. We find them before the first. */
const FAULTS_OF_THE_CALL = /^(PARSE_MODE_UNSUPPORTED|INVALID_PARAMETER_VALUE|INVALID_DATETIME_PATTERN)/;

/** Spark's parsers leave nanoseconds in a TIME(6). We keep to the type. */
function withTimesCut(type, cell) {
  if (cell === null || cell?.error) return cell;
  if (type.kind === 'time') return String(Number(cell) - (Number(cell) % 10 ** (9 - type.precision)));
  return type.kind === 'struct' ? cell.map((item, at) => withTimesCut(childFields(type)[at].dataType, item)) : cell;
}

function expected(answer) {
  if (answer.error) return answer;
  const [first] = answer.results;
  if (FAULTS_OF_THE_CALL.test(first?.error ?? '')) return first;
  const type = api.parseType(answer.type);
  return { ...answer, results: answer.results.map((cell) => withTimesCut(type, cell)) };
}

export function conversionDifferences(line) {
  const call = Reflect.get(
    api,
    line.function.replace(/_(.)/g, (_, letter) => letter.toUpperCase()),
  );
  return ['legacy', 'ansi'].flatMap((mode) => {
    const label = `${line.function}(${line.from}, ${JSON.stringify(line.arguments)}) (${mode})`;
    const names = [];
    const found = differences(label, line, expected(line[mode]), (from) => {
      const schema = api.StructType([api.StructField('v', from, from.kind === 'void')]);
      const select = (batches) =>
        frameOf(schema, batches, { ansi: mode === 'ansi', timeZone: line.timeZone }).select(
          call('v', ...line.arguments),
        );
      const [{ name, dataType, nullable }] = select([]).schema.fields;
      if (from.kind !== 'void' && name !== line[mode].name)
        names.push(`${label} is named ${name}, not ${line[mode].name}`);
      const run = (column) => batchesOf(select([batchOf(schema, column.length, [column])]))[0].children[0];
      return { type: dataType, forcesNullable: nullable, run };
    });
    return [...found, ...names];
  });
}

/** Our answer and Spark's for one call of `unionByName`. */
export function unionAnswers({
  id,
  left,
  leftRows,
  right,
  rightRows,
  allowMissingColumns,
  ansi,
  error,
  schema,
  result,
}) {
  const frame = (json, rows) =>
    frameOf(api.parseSchema(json), [columnOfRecorded(api.parseSchema(json), rows)], { ansi });
  const ours = attempt(() => {
    const union = frame(left, leftRows).unionByName(frame(right, rightRows), { allowMissingColumns });
    return { schema: api.toSparkJson(union.schema), result: recordedOf(concatColumns(union.schema, batchesOf(union))) };
  });
  const theirs = error ? { error } : { schema, result: normalized(api.parseSchema(schema), result) };
  return [
    { id, ...ours },
    { id, ...theirs },
  ];
}
