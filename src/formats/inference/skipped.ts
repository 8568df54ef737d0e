import type { PlacedBlock } from '../text/records.js';

/** Counts the malformed records that inference passes over. */
export class Skipped {
  private count = 0;
  private first = '';

  add({ malformed, firstLine }: PlacedBlock): void {
    if (this.count === 0 && malformed.length > 0)
      this.first = `line ${firstLine + malformed[0].line}: ${malformed[0].message}`;
    this.count += malformed.length;
  }

  warnings(): string[] {
    if (this.count === 0) return [];
    const lead =
      this.count === 1
        ? 'A malformed record is left out, on'
        : `${this.count} malformed records are left out, the first on`;
    return [`${lead} ${this.first}`];
  }
}
