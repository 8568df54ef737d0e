import type { Conversion } from '../../casts/convert.js';
import { AMBIGUOUS_NUMBER } from '../../casts/kernels/reading/ambiguous.js';
import { EXCEL_LEAP_DAY } from '../../casts/kernels/reading/epoch.js';
import { hasWords, wordsOf } from '../../casts/kernels/reading/words.js';
import { textOf } from '../../casts/text.js';
import { formatsOf } from '../../casts/text-parsing.js';
import { cellAt } from '../../columns/cells.js';
import type { Column } from '../../columns/column.js';
import { takeRows } from '../../columns/gather.js';
import type { ErrorCode } from '../../errors/codes.js';
import { printable, quote, shorten } from '../../errors/quote.js';
import type { DataType } from '../../types/model.js';
import { sqlString } from '../../types/print.js';
import { isInteger, isText } from '../../types/traits.js';
import { extraCode, missingCode } from '../plan/problems.js';
import type { CastNode, Extra, FillNode, ValueSettings } from '../plan/steps.js';
import { adviceFor, twoReadings } from '../spellings/advice.js';
import type { Explain, Explanation } from './findings.js';
import { whyImplausible } from './implausible.js';

function textsAt(column: Column, positions: readonly number[], timeZone: string): string[] {
  if (isText(column.type)) return positions.map((position) => cellAt(column, position) as string);
  const texts = textOf(takeRows(column, positions), timeZone);
  return positions.map((_, index) => cellAt(texts, index) as string);
}

function named(type: DataType): string {
  const name = shorten(sqlString(type));
  return `${/^[AI]/.test(name) ? 'an' : 'a'} ${name}`;
}

/** Why a value is not what one of its column's reading keys asks for, if that is the cause. */
function whyUnread(value: string, code: ErrorCode, settings: ValueSettings): string | undefined {
  const { percent, parse, epoch } = settings;
  if (settings.rejectAmbiguous && settings.format === undefined && AMBIGUOUS_NUMBER.test(value))
    return twoReadings(value);
  if (percent && !value.includes('%')) return 'has no percent sign, which `percent` asks for.';
  if (parse === 'base64' || parse === 'hex') return `is not ${parse}, which \`parse\` asks for.`;
  if (hasWords(settings)) {
    const { truths, falsehoods } = wordsOf(settings);
    return `is none of ${shorten([...truths, ...falsehoods].map(quote).join(', '))}. Add it to \`trueValues\` or \`falseValues\`.`;
  }
  if (epoch === 'excel' && Math.floor(Number(value)) === EXCEL_LEAP_DAY)
    return "is Excel's serial for 1900-02-29, a day that never was.";
  if (!epoch || code !== 'DATETIME_OVERFLOW') return undefined;
  return `lies outside the years ${epoch === 'excel' ? 1900 : 1} to 9999 under \`epoch: ${epoch}\`. It may count in another unit.`;
}

/** The key for text that is wrong whatever its spelling: padded, or a word that may stand for a boolean. */
function wordAdvice(text: string, target: DataType): string {
  const bare = text.trim();
  // Casts ignore the white space of ASCII by themselves.
  const fitsTrimmed = 'length' in target ? [...bare].length <= target.length : /[^\t-\r ]/.test(text.replace(bare, ''));
  if (bare !== text && fitsTrimmed) return "To drop the white space around it, set the column's `trim` to true.";
  return target.kind === 'boolean' ? "To read it, list it in the column's `trueValues` or `falseValues`." : '';
}

function whyInvalid(value: string, code: ErrorCode, node: CastNode, typeName: string): string {
  const { field, source, settings } = node;
  const fromText = isText(source.field.dataType);
  if (code === 'EXCEED_LIMIT_LENGTH')
    return `is too long for ${typeName}. ${wordAdvice(value, field.dataType) || 'Allow a greater length.'}`;
  if (code === 'DATATYPE_MISMATCH') return `is of a kind that the policy's \`casts\` do not turn into ${typeName}.`;
  const unread = whyUnread(value, code, settings);
  if (unread) return unread;
  const implausible = whyImplausible(value, code, node);
  if (implausible) return implausible;
  // Spark has one condition for all text that is no integer, though the cures differ.
  const wantsInteger = fromText && settings.format === undefined && isInteger(field.dataType);
  const isTooLarge = wantsInteger && /^\s*[-+]?\d+\s*$/.test(value);
  if (isTooLarge || /OVERFLOW|OUT_OF_RANGE/.test(code))
    return `is out of the range of ${typeName}. Choose a wider type.`;
  if (settings.format !== undefined)
    return `is not ${typeName} in the format ${formatsOf(settings).map(quote).join(' or ')}.`;
  if (!fromText) return `cannot be held by ${typeName}.`;
  return `is not ${typeName}. ${adviceFor(value, field.dataType) || wordAdvice(value, field.dataType)}`.trimEnd();
}

export function explainInvalid(node: CastNode, source: Column, { codeAt }: Conversion): Explain {
  return (positions) => {
    const typeName = named(node.field.dataType);
    return textsAt(source, positions, node.settings.timeZone).map((value, index) => {
      const code = codeAt(positions[index]);
      return { code, value, message: `${quote(value)} ${whyInvalid(value, code, node, typeName)}` };
    });
  };
}

export function explainLoss({ field, settings }: CastNode, source: Column, result: Column): Explain {
  return (positions) => {
    const results = textsAt(result, positions, settings.timeZone);
    const [verb, cure] =
      settings.onLoss === 'invalid'
        ? ['would become', ' Choose a type that holds it, or set `onLoss` to warn.']
        : ['became', ''];
    const ending = ` as ${named(field.dataType)}.${cure}`;
    return textsAt(source, positions, settings.timeZone).map((value, index) => ({
      code: 'VALUE_CHANGED',
      value,
      message: `${quote(value)} ${verb} ${printable(shorten(results[index]))}${ending}`,
    }));
  };
}

const NULL_FOUND: Explanation = {
  code: 'NOT_NULL_ASSERT_VIOLATION',
  value: null,
  message: 'The value is null, but the column is NOT NULL.',
};

export const explainNull: Explain = (positions) => positions.map(() => NULL_FOUND);

export function absentField({ path, field }: FillNode): Explanation {
  const message = `The key is absent, but the column is ${field.nullable ? '`required`' : 'NOT NULL'} and has no default.`;
  return { code: missingCode(path), value: null, message };
}

/** For a value that `extra: fail` finds in one object. */
export function unexpectedValue({ source }: Extra, json: string): Explanation {
  const message = `${printable(shorten(json))} has no place in the target. Add it there, or set \`extra\` to drop or rescue.`;
  return { code: extraCode(source.path), value: json, message };
}

export function explainRepeatedKey(source: Column, timeZone: string): Explain {
  return (positions) =>
    textsAt(source, positions, timeZone).map((value) => ({
      code: 'DUPLICATED_MAP_KEY',
      value,
      message: `${quote(value)} has two keys that become one. Choose a key type that tells them apart.`,
    }));
}
