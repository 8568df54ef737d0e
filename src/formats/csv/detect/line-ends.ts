import { CR, DOUBLE_QUOTE, LF } from '../../../scalars/ascii.js';
import type { TextBlock } from '../../table.js';

/**
 * Whether a carriage return alone ends the lines of a file, or undefined when its head has no line end yet. Quotes are
 * only counted here, so a stray one misleads; hence a vote, in which those that seem quoted count when no others exist.
 */
export function returnEndsLine({ bytes, isLast }: TextBlock): boolean | undefined {
  if (!bytes.includes(CR)) return isLast || bytes.includes(LF) ? false : undefined;
  const votes = { outside: { returns: 0, feeds: 0 }, inside: { returns: 0, feeds: 0 } };
  let inQuotes = false;
  for (let at = 0; at < bytes.length; at++) {
    const tally = inQuotes ? votes.inside : votes.outside;
    if (bytes[at] === DOUBLE_QUOTE) inQuotes = !inQuotes;
    else if (bytes[at] === LF) tally.feeds++;
    else if (bytes[at] === CR && bytes[at + 1] !== LF && !(bytes[at + 1] === CR && bytes[at + 2] === LF))
      tally.returns++;
  }
  const { returns, feeds } = votes.outside.returns + votes.outside.feeds > 0 ? votes.outside : votes.inside;
  return returns >= feeds;
}
