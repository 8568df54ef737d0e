// Collations: their names as Spark spells them, and the text types that carry them.

import { SchemacastError } from '../errors/error.js';
import { didYouMean } from '../errors/nearest.js';
import { quote } from '../errors/quote.js';
import type { DataType, TextType } from './model.js';
import { STRING } from './nodes.js';

export const DEFAULT_COLLATION = 'UTF8_BINARY';

/** The locales for which Spark 4.3 has a collation, as its `collations()` lists them. */
const LOCALES = `
  af am ar ar_SAU as az be bg blo bn bo br bs bs_Cyrl ca ceb chr cs cy da de de_AUT dsb dz ee el en en_USA eo es et
  fa fa_AFG ff ff_Adlm fi fil fo fr fr_CAN fy ga gl gu ha haw he he_ISR hi hr hsb hu hy id id_IDN ig is it ja ka kk
  kk_Arab kl km kn ko kok ku ky lb lij lkt ln lo lt lv mk ml mn mr ms mt my nb nb_NOR ne nl nn no nso om or pa
  pa_Guru pa_Guru_IND pl ps pt ro ru sa se si sk sl smn sq sr sr_Cyrl sr_Cyrl_BIH sr_Cyrl_MNE sr_Cyrl_SRB sr_Latn
  sr_Latn_BIH sr_Latn_SRB st sv sw ta te th tk tn to tr ug uk ur uz vi wae wo xh yi yo zh zh_Hans zh_Hans_CHN
  zh_Hans_SGP zh_Hant zh_Hant_HKG zh_Hant_MAC zh_Hant_TWN zu`;

/** Each modifier with the property that it sets. A name may set a property once. */
const MODIFIERS: Readonly<Record<string, string>> = {
  CS: 'case',
  CI: 'case',
  AS: 'accent',
  AI: 'accent',
  RTRIM: 'trim',
};

function icuName(upper: string): string | undefined {
  const locale = ['UNICODE', ...LOCALES.trim().split(/\s+/)].findLast((name) =>
    `${upper}_`.startsWith(`${name.toUpperCase()}_`),
  );
  if (locale === undefined) return undefined;
  const modifiers = upper.slice(locale.length).split('_').slice(1);
  if (!modifiers.every((modifier) => Object.hasOwn(MODIFIERS, modifier))) return undefined;
  if (new Set(modifiers.map((modifier) => MODIFIERS[modifier])).size < modifiers.length) return undefined;
  return [locale, ...['CI', 'AI', 'RTRIM'].filter((modifier) => modifiers.includes(modifier))].join('_');
}

/** A collation's name in Spark's spelling: `de_ai_ci` gives `de_CI_AI`. */
export function collationName(written: string): string {
  const upper = written.toUpperCase().replace(/^SYSTEM\.BUILTIN\./, '');
  const name = /^UTF8_(?:BINARY|LCASE)(?:_RTRIM)?$/.test(upper) ? upper : icuName(upper);
  if (name !== undefined) return name;
  const advice =
    didYouMean(upper, [DEFAULT_COLLATION, 'UTF8_LCASE', 'UNICODE', 'UNICODE_CI', 'UNICODE_CI_AI']) ||
    ' The usual ones are UTF8_BINARY, UTF8_LCASE, UNICODE and UNICODE_CI.';
  throw new SchemacastError('COLLATION_INVALID_NAME', `${quote(written)} is not a Spark collation.${advice}`);
}

/** A text type under a collation. UTF8_BINARY is kept too, since Spark prints it where it was written. */
export function collated(type: TextType, collation: string): TextType {
  return Object.freeze({ ...type, collation: collationName(collation) });
}

/** The collation of a text type, unless it is the default, which compares bytes. */
export function collationOf(type: DataType): string | undefined {
  return 'collation' in type && type.collation !== DEFAULT_COLLATION ? type.collation : undefined;
}

export function withoutCollation(type: DataType): DataType {
  if (!('collation' in type)) return type;
  const { collation: _collation, ...rest } = type;
  return Object.freeze(rest);
}

/** A string of the same collation, for a char or a varchar. */
export function withoutLength({ collation }: TextType): TextType {
  return collation === undefined ? STRING : Object.freeze({ kind: 'string', collation });
}
