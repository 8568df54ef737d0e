import { isNonconformance, SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import { paintFor } from './terminal.js';

/** Tells of an error without a stack trace, and gives the exit code: 1 for what does not conform, else 2. */
export function reportFailure(thrown: unknown, asJson: boolean): number {
  const error =
    thrown instanceof SchemacastError
      ? thrown
      : new SchemacastError(
          'INTERNAL_ERROR',
          `${thrown}. This is a fault in schemacast; set SCHEMACAST_TRACE=1 to see where.`,
        );
  const { code, message, path, row, problems } = error;
  const paint = paintFor(process.stderr);
  console.error(
    `${paint('red', 'error')}: ${message.split('\n').map(printable).join('\n')} ${paint('dim', `[${code}]`)}`,
  );
  if (process.env.SCHEMACAST_TRACE) console.error(thrown);
  if (asJson) console.log(JSON.stringify({ error: { code, message, path, row, problems } }, null, 2));
  return isNonconformance(error) ? 1 : 2;
}
