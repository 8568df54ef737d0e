// What a report says of how its input was read: the notes, the settings that were guessed and the lines that were no rows.

import { advise } from '../../errors/advice.js';
import type { LineCounts, SkippedLines } from '../../formats/table.js';
import type { Json } from '../../types/model.js';
import type { Detection, Report } from '../report.js';

export class ReadingLog {
  readonly #notes = new Set<string>();
  readonly #detected = new Map<string, Detection>();
  readonly #skipped: SkippedLines = {};
  #blankRows = 0;

  note(sentence: string): void {
    this.#notes.add(sentence);
  }

  /** Takes settings of one column, or with null those of reading. */
  detected(column: string | null, settings: object = {}): void {
    for (const [setting, value] of Object.entries(settings) as [string, Json][])
      this.#detected.set(JSON.stringify([column, setting, value]), { column, setting, value });
  }

  count({ skipped, blankRows = 0 }: LineCounts): void {
    for (const [reason, lines] of Object.entries(skipped) as [keyof SkippedLines, number][])
      if (lines > 0) this.#skipped[reason] = (this.#skipped[reason] ?? 0) + lines;
    this.#blankRows += blankRows;
  }

  entries(): Pick<Report, 'notes' | 'detected' | 'skipped'> {
    const notes = [...this.#notes];
    if (this.#blankRows > 0) {
      const subject = this.#blankRows === 1 ? '1 row has' : `${this.#blankRows} rows have`;
      notes.push(
        `${subject} only delimiters, and so only nulls. To pass over such rows, ${advise('blankRows', 'skip')}.`,
      );
    }
    return {
      notes,
      ...(this.#detected.size > 0 && { detected: [...this.#detected.values()] }),
      ...(Object.keys(this.#skipped).length > 0 && { skipped: { ...this.#skipped } }),
    };
  }
}
