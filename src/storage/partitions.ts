// Partitions as Hive and Spark spell them in the names of folders: `region=east%2Fwest`.

export const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';

/** A column that a folder's name gives to the files in it, as in `year=2024`. */
export type Partition = readonly [name: string, value: string | null];

/**
 * A run of escapes is UTF-8 where it can be, as Arrow and DuckDB write it. Otherwise each is one character, as in Spark.
 * A percent sign that starts no escape is itself.
 */
export function percentDecoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run.replace(/%(..)/g, (_, digits) => String.fromCharCode(Number.parseInt(digits, 16)));
    }
  });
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

/** As in Spark: `_SUCCESS` and `.part.crc` are no data, but `_id=1` is a partition. */
export const isHiddenName = (name: string): boolean =>
  name.startsWith('.') || (name.startsWith('_') && !name.includes('='));
