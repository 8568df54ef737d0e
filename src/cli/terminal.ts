import { printable } from '../errors/quote.js';
import type { Colour, Paint } from '../reports/text.js';

const COLOURS: Readonly<Record<Colour, number>> = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

/** Colours on a terminal or under FORCE_COLOR, and never under NO_COLOR. */
export function paintFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isOn = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb');
  return (colour, text) => (isOn && colour && text ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text);
}

/** Tells the person at the terminal, whatever stdout holds. */
export function warn(notes: readonly string[]): void {
  const paint = paintFor(process.stderr);
  for (const note of notes) console.error(`${paint('yellow', 'note')}: ${printable(note)}`);
}

/** Code for standard output. In a file it must keep every name exactly, but a terminal would obey a control character. */
export function safeOnTerminal(code: string): string {
  return process.stdout.isTTY ? code.split('\n').map(printable).join('\n') : code;
}
