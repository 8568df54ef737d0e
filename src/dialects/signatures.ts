// How each dialect of schema is recognized. It stands apart from the readers, so that telling a schema from data, and
// reading plain DDL, load no YAML parser.

export interface DialectSignature {
  /** Endings of file names that settle that a file is a schema. */
  readonly extensions: readonly string[];
  /** For a dialect written in YAML or JSON: keys at the top that mark it. */
  readonly keys?: readonly string[];
  /** For a dialect with a syntax of its own: how its text starts. */
  readonly start?: RegExp;
}

/** A document is of the first dialect that has one of its keys. */
export const SIGNATURES = {
  odcs: { extensions: ['yaml', 'yml'], keys: ['apiVersion'] },
  contract: { extensions: ['yaml', 'yml'], keys: ['schema'] },
  sparkJson: { extensions: [], keys: ['fields'] },
  dbt: { extensions: ['yaml', 'yml'], keys: ['models', 'sources', 'seeds', 'snapshots'] },
  ddl: {
    extensions: ['ddl', 'sql', 'schema'],
    start: /^\s*(--|\/\*|struct\s*<|(\w+|`[^`]+`)( +| *: *)[a-z_]+\s*([,(<]|not null|comment|$))/i,
  },
} satisfies Record<string, DialectSignature>;

export type DialectName = keyof typeof SIGNATURES;

const signatures = Object.entries(SIGNATURES) as [DialectName, DialectSignature][];
const markingKeys = signatures.flatMap(([name, { keys = [] }]) => (name === 'sparkJson' ? [] : keys));

/** A marking key at the start of a line, unless it reads as a column of DDL, as in `schema: string, id: int`. */
const YAML_KEY = new RegExp(`^\\s*\\{|^["']?(${markingKeys.join('|')})["']?\\s*:(?!\\s*[a-z_]+\\s*(,|$))`, 'm');
const JSON_KEY = /"(schema|fields|models|sources|onInvalid|columns)"\s*:/;

export function isSchemaName(path: string): boolean {
  const name = path.toLowerCase();
  return signatures.some(([, { extensions }]) => extensions.some((extension) => name.endsWith(`.${extension}`)));
}

/** Whether the text of a schema is YAML or JSON. */
export const isDocument = (text: string): boolean => YAML_KEY.test(text);

/** Whether the text of a file is a schema in some dialect, and not data. */
export function isSchemaText(text: string): boolean {
  // JSON is data when it is an array, a record a line, or one record with none of a contract's keys.
  if (/^\s*[[{]/.test(text)) return !/^\s*\[|\}\s*\n\s*\{/.test(text) && JSON_KEY.test(text);
  return isDocument(text) || signatures.some(([, { start }]) => start?.test(text));
}

/** A document with no marking key is taken for a contract, whose reader says what it lacks. */
export function dialectOfDocument(document: object): DialectName {
  return signatures.find(([, { keys }]) => keys?.some((key) => key in document))?.[0] ?? 'contract';
}
