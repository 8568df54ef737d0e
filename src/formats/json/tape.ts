// JSON as a flat list of tokens that point into its bytes. Nothing is decoded or copied until a column asks for it.

/** Kinds of token, ordered so that one comparison tells strings, numbers or containers apart. */
export const NULL = 0;
export const PLAIN_STRING = 1;
export const ESCAPED_STRING = 2;
export const INTEGER = 3;
/** A number with a point or an exponent, NaN or an infinity. */
export const FRACTION = 4;
export const BOOLEAN = 5;
export const OBJECT = 6;
export const ARRAY = 7;

/**
 * A token is the position of its three cells: its kind and the token after it, then where its text starts and ends. A
 * string's text lies within its quotes. A container's items follow it, an object's as key and value in turn.
 */
export const TOKEN_SIZE = 3;
export const KIND_BITS = 3;

/** The first token of every tape is a null, so that a zeroed list of tokens stands for absent values. */
export const ABSENT = 0;

export interface Tape {
  readonly bytes: Uint8Array;
  /** The same bytes, for reading four at a time. */
  readonly view: DataView;
  readonly cells: Int32Array;
}

export const kindOf = (cells: Int32Array, token: number): number => cells[token] & ((1 << KIND_BITS) - 1);

/** The token that follows a value and all that it holds. */
export const after = (cells: Int32Array, token: number): number => cells[token] >>> KIND_BITS;

export const isString = (kind: number): boolean => kind === PLAIN_STRING || kind === ESCAPED_STRING;

/** What a container holds: an array's elements, or an object's keys and values in turn. */
export function itemsOf({ cells }: Tape, container: number): number[] {
  const items: number[] = [];
  for (let item = container + TOKEN_SIZE; item < after(cells, container); item = after(cells, item)) items.push(item);
  return items;
}
