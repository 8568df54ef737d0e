import { concatColumns } from '../../src/columns/gather.js';
import { batchesOf, frameOf } from '../../src/frame/data-frame.js';
import { parseSchema, toSparkJson } from '../../src/types/index.js';
import { attempt } from '../support/errors.js';
import { columnOfRecorded, normalized, recordedOf } from '../support/recorded-cells.js';

/** Spark trips over a backtick while it words an error. We give the error that it meant. */
const SPARK_SLIP = 'INVALID_ATTRIBUTE_NAME_SYNTAX';

function recordedFrame(json, rows, settings) {
  const schema = parseSchema(json);
  return frameOf(schema, [columnOfRecorded(schema, rows)], settings);
}

const withoutMetadata = (json) =>
  JSON.parse(JSON.stringify(json, (key, value) => (key === 'metadata' ? undefined : value)));
const metadataOf = ({ fields }) => fields.map(({ metadata }) => metadata);

function ourTo({ source, rows, target, settings, at }) {
  return attempt(() => {
    const frame = recordedFrame(source, at === 'analysis' ? [] : rows, settings).to(target);
    const result = recordedOf(concatColumns(frame.schema, batchesOf(frame)));
    return { shape: withoutMetadata(toSparkJson(frame.schema)), metadata: metadataOf(frame.schema), result };
  });
}

/** Our answer and Spark's for one recorded call of `to`. Nullability is the target's, which is a stated departure. */
export function toAnswers(line) {
  const { id, error, target, schema, result } = line;
  const ours = ourTo(line);
  const meant = error === SPARK_SLIP && ours.error?.startsWith('UNRESOLVED_') ? ours.error : error;
  const theirs = error
    ? { error: meant }
    : { shape: withoutMetadata(target), metadata: metadataOf(schema), result: normalized(parseSchema(target), result) };
  return [
    { id, ...ours },
    { id, ...theirs },
  ];
}

/** Our answer and Spark's for one recorded call of `show`. */
export function showAnswers({ id, schema, rows, settings, n, truncate, vertical, output }) {
  const ours = recordedFrame(schema, rows, settings).showString({ n, truncate, vertical });
  return [`${id}\n${ours}\n`, `${id}\n${output}`];
}
