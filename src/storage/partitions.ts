// Partitions as Hive and Spark spell them in the names of folders: `region=east%2Fwest`.

import { decodeUtf8 } from '../scalars/utf8.js';

export const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';

/** A column that a folder's name gives to the files in it, as in `year=2024`. */
export type Partition = readonly [name: string, value: string | null];

/** Each run of escapes is read as UTF-8. A percent sign that starts no escape is itself. */
function percentDecoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) =>
    decodeUtf8(Uint8Array.from(run.slice(1).split('%'), (digits) => Number.parseInt(digits, 16))),
  );
}

export function partitionOf(folder: string): Partition | undefined {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
  return name === undefined
    ? undefined
    : [percentDecoded(name), value === NULL_PARTITION ? null : percentDecoded(value)];
}

function escaped(text: string): string {
  return text.replace(
    /[^ -~\u0080-\uffff]|["#%'*/:=?\\{[\]^<>|]|^\./g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

export function folderOf([name, value]: Partition): string {
  return `${escaped(name)}=${value === null ? NULL_PARTITION : escaped(value)}`;
}
