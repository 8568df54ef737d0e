// Streams the rows of one sheet.

import { columnOf, numberCell, type SheetCells, Tag } from './cells.js';
import type { Sheet, Workbook } from './workbook.js';
import { type Attributes, damagedWorkbook, StringItem, unescaped, type XmlHandler, xmlSteps } from './xml.js';

export interface SheetRow {
  /** As the sheet shows it, from 1. */
  readonly number: number;
  readonly cells: SheetCells;
}

/** Sixteen times Excel's own limit, which some libraries ignore. */
const MOST_ROWS = 2 ** 24;

class RowGatherer implements XmlHandler {
  readonly rows: SheetRow[] = [];
  hasFormulas = false;
  readonly #workbook: Workbook;
  readonly #inline = new StringItem();
  #number = 0;
  #cells: SheetCells = [];
  #column = -1;
  #cell: Attributes = {};
  /** The element whose text is being read. */
  #within = '';
  #value: string | undefined;
  #formula: string | undefined;

  constructor(workbook: Workbook) {
    this.#workbook = workbook;
  }

  open(name: string, attributes: Attributes): void {
    this.#within = name;
    if (name === 'c') {
      this.#cell = attributes;
      this.#column = columnOf(attributes.r, this.#column);
      this.#value = undefined;
      this.#formula = undefined;
    } else if (name === 'v') this.#value = '';
    else if (name === 'f') this.#formula = '';
    else if (name === 'row') this.#startRow(attributes.r);
    else this.#inline.open(name);
  }

  text(text: string): void {
    if (this.#within === 'v') this.#value += text;
    else if (this.#within === 'f') this.#formula += text;
    else this.#inline.text(text);
  }

  close(name: string): void {
    this.#within = '';
    if (name === 'c') this.#endCell();
    else if (name !== 'row') this.#inline.close(name);
    else if (this.#cells.length > 0) this.rows.push({ number: this.#number, cells: this.#cells });
  }

  #startRow(stated: string | undefined): void {
    const number = stated === undefined ? this.#number + 1 : Number(stated);
    if (!(Number.isInteger(number) && number > this.#number && number <= MOST_ROWS))
      throw damagedWorkbook('its rows are out of order');
    this.#number = number;
    this.#cells = [];
    this.#column = -1;
  }

  #endCell(): void {
    const cell = this.#tagged();
    this.hasFormulas ||= this.#formula !== undefined;
    // Empty text looks like an empty cell, and formulas give it to mean one.
    if (cell === undefined || cell === Tag.Text) return;
    if (this.#cells[this.#column] !== undefined) throw damagedWorkbook('it holds a cell twice');
    this.#cells[this.#column] = cell;
  }

  #tagged(): string | undefined {
    const { t: type, s: style = '0' } = this.#cell;
    const { strings, formats, countsFrom1904 } = this.#workbook;
    if (type === 'inlineStr') return Tag.Text + (this.#inline.take() || unescaped(this.#value ?? ''));
    if (type === 'str' && this.#value !== undefined) return Tag.Text + unescaped(this.#value);
    const value = this.#value?.trim();
    if (!value) return this.#formula === undefined ? undefined : `${Tag.Uncalculated}=${this.#formula}`;
    if (type === 'b') return Tag.Boolean + (value === '1' || value.toLowerCase() === 'true');
    if (type === 'e') return Tag.Error + value;
    if (type === 'd')
      return /^\d{4}-/.test(value)
        ? Tag.Date + value.replace('T', ' ').replace(/Z$/, '')
        : Tag.Time + value.replace(/^T/, '');
    if (type !== 's') return numberCell(value, formats[Number(style)], countsFrom1904);
    const text = strings[Number(value)];
    if (text === undefined) throw damagedWorkbook('a cell refers to a string that it lacks');
    return Tag.Text + text;
  }
}

/** The rows that hold anything, some at a time. `onFormulas` is called at the end, if the sheet had any. */
export async function* rowsOf(workbook: Workbook, sheet: Sheet, onFormulas: () => void): AsyncGenerator<SheetRow[]> {
  const gatherer = new RowGatherer(workbook);
  for await (const _step of xmlSteps(sheet.bytes(), gatherer))
    if (gatherer.rows.length > 0) yield gatherer.rows.splice(0);
  if (gatherer.hasFormulas) onFormulas();
}
