// Tells a schema from data, and one dialect from another, by the signatures.

import { isObject } from '../errors/described.js';
import { DIALECT_NAMES, type DialectName, type DialectSignature, signatureOf } from './signatures.js';

/** Languages of schemas that have no reader. Read as delimited text, any two such files would look alike. */
const UNREAD_EXTENSIONS = /\.(?:proto|thrift|avdl|xsd|graphql|gql|prisma|dbml|fbs|capnp|cue|[cm]?[jt]s|scala|java|r)$/i;

/** A marking key at the start of a line, unless it reads as a column of DDL, as in `schema: string, id: int`. */
const YAML_KEY =
  /^["']?(?:apiVersion|dataContractSpecification|openapi|\$schema|schema|properties(?=.?: *(?:[{#]|\r?$))|models|sources|seeds|snapshots)["']?[ \t]*:(?! *[a-z_]+ *(?:,|\r?$))(?! *(?:(?:map|array) *<|struct *<.*> *,))/m;
const JSON_KEY = /"(?:\$schema|schema|fields|properties|models|apiVersion|format-version|mode)"\s*:/;
const TYPE_WORD = /^(?:string|text|(?:var)?char|int|bigint|long|float|double|decimal|number|numeric|bool|date|time)/i;

/** Text signatures look no further than this, so that recognizing a large file of data costs little. */
const LOOKED_AT = 2 ** 18;

const firstWhose = (test: (signature: DialectSignature) => boolean | undefined): DialectName | undefined =>
  DIALECT_NAMES.find((name) => test(signatureOf(name)));

/** The dialect that a file's name suggests. Such a file is never data. */
export function dialectOfName(path: string): DialectName | undefined {
  const name = path.toLowerCase();
  return firstWhose(({ extensions }) => extensions?.some((extension) => name.endsWith(`.${extension}`)));
}

export const isUnreadLanguage = (path: string): boolean => UNREAD_EXTENSIONS.test(path);

/** JSON starts so, and a Python list of pairs or dict of dtypes does not. */
export const startsAsJson = (text: string): boolean =>
  /^\s*(?:(?:\/\*[^*]*(?:\*(?!\/)[^*]*)*\*\/|\/\/.*\n)\s*)?(?:\{(?!\s*'|\s*"[^"\n]*": (?:p[la]|np)\.)|\[\s*[[\]{"\d-])/.test(
    text.slice(0, LOOKED_AT),
  );

/** The dialect of text that is known to be a schema. Undefined for YAML and JSON, which must be parsed first. */
export function dialectOfText(text: string, path = ''): DialectName | undefined {
  const named = dialectOfName(path);
  if (named === 'python') return named;
  if (startsAsJson(text) || (named && signatureOf(named).hasShape)) return undefined;
  const start = text.slice(0, LOOKED_AT);
  if (
    named !== 'ddl' &&
    /^(?:schema: *\S|apiVersion:)/m.test(start) &&
    !signatureOf('pyarrow').matches?.(start) &&
    YAML_KEY.test(start)
  )
    return undefined;
  const found = firstWhose(({ matches }) => matches?.(start)) ?? 'ddl';
  return found === 'ddl' && YAML_KEY.test(start) ? undefined : found;
}

/** The dialect of a document that has the shape or a key of one. */
export function dialectOfDocument(document: unknown): DialectName | undefined {
  const hasKey = (key: string): boolean => isObject(document) && key in document;
  return firstWhose(({ hasShape }) => hasShape?.(document)) ?? firstWhose(({ keys }) => keys?.some(hasKey));
}

/** Whether a value holds, near its top, a list of columns with their types. */
function listsColumns(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null || depth > 5) return false;
  const isColumn = (item: unknown): boolean => {
    const entries = isObject(item) ? Object.entries(item) : [];
    const isTyped = entries.some(
      ([key, type]) => /^(?:data_?|d)?type$/i.test(key) && TYPE_WORD.test(String(isObject(type) ? type.name : type)),
    );
    return isTyped && entries.some(([key]) => /^(?:(?:column|col|field)_?)?name$|^field$|^column$/i.test(key));
  };
  if (Array.isArray(value) && value.filter(isColumn).length * 2 > value.length) return true;
  return Object.values(value)
    .slice(0, 100)
    .some((member) => listsColumns(member, depth + 1));
}

/** `unclear` is what looks like a schema, in no dialect that is known. */
export type Content = 'schema' | 'data' | 'unclear';

function contentOfJson(text: string): Content {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    // A record a line, a long array that was cut short, or a schema with a slip in it.
    const start = text.slice(0, LOOKED_AT);
    const isRecords = /\}\s*\{/.test(start) || (text.length > LOOKED_AT && /^\s*\[/.test(start));
    return !isRecords && JSON_KEY.test(start) ? 'schema' : 'data';
  }
  if (firstWhose(({ hasShape }) => hasShape?.(document))) return 'schema';
  return listsColumns(document) ? 'unclear' : 'data';
}

/** What the text of a file holds, when its name does not say. */
export function contentOf(text: string): Content {
  if (startsAsJson(text)) return contentOfJson(text);
  const start = text.slice(0, LOOKED_AT);
  return YAML_KEY.test(start) || firstWhose(({ matches }) => matches?.(start)) ? 'schema' : 'data';
}
