/** A value marked by `py` as one of Python's that JavaScript has no form for. */
export class Tagged {
  readonly tag: 'float' | 'date' | 'datetime' | 'timedelta';
  /** A float's number, a date's or datetime's ISO 8601 text, or a timedelta's microseconds. */
  readonly value: number | string | bigint;

  constructor(tag: Tagged['tag'], value: Tagged['value']) {
    this.tag = tag;
    this.value = value;
    Object.freeze(this);
  }
}

/** The value inside a tag of that name. Any other value is returned as it is. */
export function untag(value: unknown, tag: Tagged['tag']): unknown {
  return value instanceof Tagged && value.tag === tag ? value.value : value;
}
