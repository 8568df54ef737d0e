export { toBinary, tryToBinary } from './binary.js';
export { fromJson } from './from-json.js';
export type { FromJsonOptions, ToJsonOptions } from './json-options.js';
export { lit } from './lit.js';
export { dateFormat, dateFromUnixDate, timestampMicros, timestampMillis, timestampSeconds, toTime } from './times.js';
export { toJson } from './to-json.js';
export { parseJson, tryParseJson, tryVariantGet, variantGet } from './variants.js';
