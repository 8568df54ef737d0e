// Why a source cannot be planned against a target, each with its cure.

import { canCast } from '../../casts/matrix.js';
import { advise, capitalized } from '../../errors/advice.js';
import type { ErrorCode } from '../../errors/codes.js';
import type { Problem } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { printable, quote } from '../../errors/quote.js';
import type { DataType, StructField } from '../../types/model.js';
import { formatPath, type Path } from '../../types/path.js';
import { sqlString } from '../../types/print.js';
import { isDateOrTimestamp, isNested, isNumber, isText } from '../../types/traits.js';
import type { ResolvedPolicy } from '../policy/policy.js';
import type { Extra, StepNode } from './steps.js';

const MOST_NAMED = 8;

export function problemAt(path: Path, code: ErrorCode, text: string): Problem {
  return { code, path: formatPath(path), message: printable(`column ${formatPath(path)}: ${text}`) };
}

function someOf(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return names.slice(0, MOST_NAMED).map(quote).join(', ') + more;
}

export function repeatedName(path: Path): Problem {
  return problemAt(path, 'COLUMN_ALREADY_EXISTS', 'the output would hold two fields of this name. Rename or drop one.');
}

export function ambiguous(path: Path, candidates: readonly string[]): Problem {
  const cure = new Set(candidates).size > 1 ? 'Name one exactly, with `from`' : 'Rename one in the source';
  const text = `ambiguous, since the source has ${someOf(candidates)}. ${cure}, or match by position.`;
  return problemAt(path, 'AMBIGUOUS_COLUMN_OR_FIELD', text);
}

/** What a contract says of a field that the source lacks. */
interface Missed {
  readonly aliases: readonly string[];
  readonly isRequired?: boolean;
  /** The outermost field that the source lacks: this one, or a struct that holds it. */
  readonly within: Path;
}

export function missing(
  path: Path,
  field: StructField,
  { aliases, isRequired, within }: Missed,
  unused: readonly string[],
  suggests: boolean,
): Problem {
  const demand = isRequired ? ', and `required`' : field.nullable ? '' : ', and NOT NULL';
  const cause =
    aliases.length > 0 ? `the source has no ${aliases.map(quote).join(' or ')}` : `missing from the source${demand}`;
  const slips = suggests ? (aliases.length > 0 ? aliases : [field.name]).map((name) => didYouMean(name, unused)) : [];
  const hint = slips.find(Boolean) ?? (unused.length > 0 ? ` Unused there: ${someOf(unused)}.` : '');
  const holder = within.length < path.length ? formatPath(within) : 'it';
  const text = `${cause}.${hint} Name its source with \`from\`${isRequired ? '' : `, or give ${holder} a \`default\``}.`;
  return problemAt(path, missingCode(path), text);
}

export const missingCode = (path: Path): ErrorCode => (path.length > 1 ? 'UNRESOLVED_FIELD' : 'UNRESOLVED_COLUMN');

export const extraCode = (path: Path): ErrorCode =>
  `INCOMPATIBLE_DATA_FOR_TABLE.EXTRA_${path.length > 1 ? 'STRUCT_FIELDS' : 'COLUMNS'}`;

export function unbuildable(path: Path, { dataType }: StructField): Problem {
  const text = `the source lacks it, and \`from\` can build a struct of other columns, but not ${sqlString(dataType)}. Name its own source with \`from\`.`;
  return problemAt(path, missingCode(path), text);
}

export function unequalAlternatives(path: Path): Problem {
  const text =
    'its sources have different fields, so `extra: keep` cannot give it one type. Set `extra` to rescue or drop.';
  return problemAt(path, 'INVALID_POLICY', text);
}

export function nothingMatches(wanted: readonly StepNode[], dropped: readonly Extra[]): Problem {
  const [ours, theirs] = [wanted, dropped.map(({ source }) => source)].map((all) => all.map(({ field }) => field.name));
  const cause = `No column of the source (${someOf(theirs)}) is in the target (${someOf(ours)}).`;
  const cure = `${capitalized(advise('match', 'loose', 'position'))}, or name each source with \`from\`. With no header, ${advise('header', false)}.`;
  return { code: 'UNRESOLVED_COLUMN', message: `${cause} ${cure}` };
}

export function unexpected(path: Path): Problem {
  const text = 'the target has no place for it. Add it there, or set `extra` to drop, keep or rescue.';
  return problemAt(path, extraCode(path), text);
}

/** The key that reads one type as another, where no cast does. */
function readingCure(from: DataType, to: DataType): string | undefined {
  if (isNumber(from) && isDateOrTimestamp(to)) return "If it counts from an epoch, set the column's `epoch`.";
  if (from.kind === 'struct' && !isNested(to)) return 'To take one of its fields, give that path in `from`.';
  if (!isText(from) || !isNested(to)) return undefined;
  return `If it holds JSON, set the column's \`parse\` to json${to.kind === 'array' ? '; if a list, set `split` to its separator' : ''}.`;
}

export function refusedCast(path: Path, from: DataType, to: DataType, casts: ResolvedPolicy['casts']): Problem {
  const pair = `${sqlString(from)} cannot become ${sqlString(to)}`;
  const allowing = (['ansi', 'legacy'] as const).find((mode) => canCast(from, to, mode));
  const text =
    allowing && !(allowing === 'legacy' && readingCure(from, to))
      ? `${pair} under \`casts: ${casts}\`. \`casts: ${allowing}\` allows it.`
      : `${pair}. ${readingCure(from, to) ?? 'Choose another type for it.'}`;
  return problemAt(path, 'DATATYPE_MISMATCH', text);
}

export function misplacedFormat(path: Path, from: DataType, to: DataType): Problem {
  const text = `a format reads text as a number, date or timestamp, not ${sqlString(from)} as ${sqlString(to)}. Remove it, or give the values as text.`;
  return problemAt(path, 'INVALID_POLICY', text);
}
