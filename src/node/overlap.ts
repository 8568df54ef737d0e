import { fstatSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import type { Part } from '../pipeline/input/part.js';
import type { Input } from '../pipeline/options.js';

/** The path with every link followed, as far as it exists. */
async function located(path: string): Promise<string> {
  return realpath(path).catch(async () =>
    join(await realpath(dirname(path)).catch(() => resolve(dirname(path))), basename(path)),
  );
}

/** What two names of one file share, hard links and other spellings included. Only ordinary files have one. */
async function identity(path: string, descriptor: number): Promise<string | undefined> {
  const entry =
    path === '-' ? fstatSync(descriptor, { bigint: true }) : await stat(path, { bigint: true }).catch(() => undefined);
  return entry?.isFile() ? `${entry.dev}:${entry.ino}` : undefined;
}

function refuse(cause: string): never {
  throw new SchemacastError('UNSUPPORTED_OVERWRITE', printable(`${cause}. Choose another place for it.`));
}

/** Refuses outputs that would harm the input or each other. */
export async function refuseOverlap(
  input: Input,
  parts: readonly Part[],
  out?: string,
  rejects?: string,
): Promise<void> {
  const outputs = [out, rejects].filter((path) => path !== undefined);
  const places = await Promise.all(outputs.map(located));
  if (places.length === 2 && places[0] === places[1])
    refuse(`${outputs[0]} is named for both the output and the rejects`);
  const names = input === '-' ? ['-'] : parts.flatMap(({ name }) => name ?? []);
  const read = new Set(await Promise.all(names.map((name) => identity(name, 0))));
  for (const [index, output] of outputs.entries()) {
    const own = await identity(output, 1);
    if (own !== undefined && read.has(own)) refuse(`The output ${output} is the input itself`);
    if (typeof input === 'string' && output !== '-' && places[index].startsWith((await located(input)) + sep))
      refuse(`The output ${output} lies within the input ${input}, and the next run would read it`);
  }
}
