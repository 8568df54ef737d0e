// The language of Spark's number formats: 0 9 . D , G $ S MI PR.

import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { MAX_PRECISION } from '../../types/nodes.js';

/** A run of digits between group separators. One that starts with 0 must be filled. */
export interface DigitGroup {
  readonly size: number;
  readonly exact: boolean;
}

/** `S` takes a plus or a minus sign, and `MI` only a minus. */
export type SignToken = 'S' | 'MI';

export interface NumberFormat {
  readonly precision: number;
  readonly scale: number;
  /** `PR`: angle brackets around a negative number. */
  readonly brackets: boolean;
  readonly leadingSign?: SignToken;
  readonly dollar: boolean;
  /** The groups before the point, from the left. */
  readonly groups: readonly DigitGroup[];
  readonly point: boolean;
  readonly trailingSign?: SignToken;
}

const TOKEN = /[09,]+|MI|PR|[\s\S]/g;
const SHAPE = /^(S|MI)?(\$)?([09,]*)(?:(\.)([09]*))?(S|MI|PR)?$/;

const isDigits = (token: string): boolean => /^[09,]/.test(token);

/** The first fault in a format's tokens, in the order in which Spark looks: its condition's ending, and the cure. */
function faultOf(tokens: readonly string[]): readonly [string, string] {
  const [digits, point, dollar] = [tokens.findIndex(isDigits), tokens.indexOf('.'), tokens.indexOf('$')];
  const [whole, fraction] = point < 0 ? [tokens, []] : [tokens.slice(0, point), tokens.slice(point)];
  const repeated = ['.', 'S', 'MI', '$', 'PR'].find((token) => tokens.indexOf(token) !== tokens.lastIndexOf(token));
  if (tokens.length === 0) return ['EMPTY', 'It is empty. Write a 9 for each digit, as in 999.99.'];
  if (digits < 0) return ['WRONG_NUM_DIGIT', 'It has no digit. Write a 9 for each one, as in 999.99.'];
  if (digits < dollar) return ['CUR_MUST_BEFORE_DIGIT', 'Put $ before the digits.'];
  if (point >= 0 && point < dollar) return ['CUR_MUST_BEFORE_DEC', 'Put $ before the decimal point.'];
  if (whole.some((token) => /^,|,,|,$/.test(token)))
    return ['CONT_THOUSANDS_SEPS', 'A group separator needs a digit on each side, as in 9,999.'];
  if (fraction.some((token) => token.includes(',')))
    return ['THOUSANDS_SEPS_MUST_BEFORE_DEC', 'Group separators belong before the decimal point.'];
  if (repeated) return ['WRONG_NUM_TOKEN', `It may hold ${repeated} only once.`];
  return [
    'UNEXPECTED_TOKEN',
    'Its parts are, in order: S or MI; $; 0, 9 and "," or G; "." or D; 0 and 9; S, MI or PR.',
  ];
}

/** Takes a format apart, or throws Spark's condition for what is wrong with it. */
export function parseNumberFormat(text: string): NumberFormat {
  const plain = text.toUpperCase().replaceAll('G', ',').replaceAll('D', '.');
  const [matched, leadingSign, dollar, whole = '', point, fraction = '', ending] = SHAPE.exec(plain) ?? [];
  const runs = whole === '' ? [] : whole.split(',');
  const precision = runs.join('').length + fraction.length;
  if (!matched || precision === 0 || runs.includes('') || (leadingSign && leadingSign === ending)) {
    const [condition, cure] = faultOf(plain.match(TOKEN) ?? []);
    throw new SchemacastError(`INVALID_FORMAT.${condition}`, `${quote(text)} is not a number format. ${cure}`, {
      value: text,
    });
  }
  if (precision > MAX_PRECISION) {
    const message = `The number format ${quote(text)} has ${precision} digits, and a decimal holds ${MAX_PRECISION}. Take some out.`;
    throw new SchemacastError('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', message, { value: text });
  }
  return {
    precision,
    scale: fraction.length,
    brackets: ending === 'PR',
    leadingSign: leadingSign as SignToken | undefined,
    dollar: dollar !== undefined,
    groups: runs.map((run) => ({ size: run.length, exact: run.startsWith('0') })),
    point: point !== undefined,
    trailingSign: ending === 'PR' ? undefined : (ending as SignToken | undefined),
  };
}
