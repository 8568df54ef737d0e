import { tokenAt } from '../../types/ddl/tokens.js';

/** The value of a SQL literal, as a default of the policy takes it. Undefined for null and for any other expression. */
export function literalOf(sql: string): string | number | boolean | undefined {
  const text = sql.trim().replace(/^(?:date|time|timestamp(?:_[ln]tz)?|datetime)\s*(?=['"])/i, '');
  if (/^(?:true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  const digits = /^([-+]?\d+(?:\.\d*)?(?:e[-+]?\d+)?)(?:[lsyfd]|bd)?$/i.exec(text)?.[1];
  if (digits !== undefined) return String(Number(digits)) === digits ? Number(digits) : digits;
  if (!/^['"]/.test(text)) return undefined;
  const token = tokenAt(text, 0);
  return token.kind === 'string' && token.end === text.length ? token.text : undefined;
}
