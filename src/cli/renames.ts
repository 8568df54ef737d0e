import { quote } from '../errors/quote.js';
import { formatPath, parsePath } from '../types/path.js';
import { usageError } from './settings.js';

/** From `--rename` flags to the `renames` option. The old side is a path, so backticks keep an `=` within a name. */
export function renamesOf(flags: readonly string[] = []): Record<string, string> {
  const pairs = flags.map((flag) => {
    const [, path, name] = /^((?:`[^`]*`|[^=])+)=(.+)$/s.exec(flag) ?? [];
    if (name === undefined)
      throw usageError(`--rename takes a path and a new name, as in address.zip=postcode, not ${quote(flag)}.`);
    return [formatPath(parsePath(path)), name];
  });
  const twice = pairs.find(([path], index) => pairs.findIndex(([other]) => other === path) < index);
  if (twice) throw usageError(`--rename names ${quote(twice[0])} twice. Keep one.`);
  return Object.fromEntries(pairs);
}
