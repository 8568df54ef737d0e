// Converts the pieces of one part, on any thread, and gives them back in order.

import type { SkippedLines, TextBlock } from '../../formats/table.js';
import { Carry } from '../../formats/text/records.js';
import type { SourceLocation } from '../../reconcile/report.js';
import type { FindRepeats, Repeats } from '../../reconcile/rules/keys.js';
import type { Opened, OpenedBlocks } from '../input/open.js';
import { rowParser } from '../rejects/read-back.js';
import { InOrder } from '../workers/in-order.js';
import type { Pool } from '../workers/pool.js';
import type { Converted, ConvertedBlock, PartConverter } from './convert.js';
import { convertPruned } from './pruned.js';

export interface Piece extends Converted {
  /** Turns a row of the piece into its place in the input. */
  readonly locationOf: (row: number) => SourceLocation;
  /** The spellings found for its part, as JSON, for its rejects to carry. */
  readonly spellings?: string;
  /** With the last piece of a part: the lines that are in none of its pieces. */
  readonly outside?: SkippedLines;
}

/** How far conversion may run ahead of a slow block. It bounds the memory that finished blocks hold. */
const BLOCKS_AHEAD = 6;
const BLOCKS_AHEAD_A_WORKER = 3;

function locationIn(file: string | undefined, row: number, line?: number): SourceLocation {
  if (file === undefined) return line === undefined ? { row } : { row, line };
  return line === undefined ? { file, row } : { file, row, line };
}

interface Attempt {
  readonly block: TextBlock;
  /** Right only if the block starts between two records. */
  readonly converted?: ConvertedBlock;
}

/**
 * Whether it pays to guess that a block starts between two records. A wrong guess reads quoted text as broken records,
 * which costs more than a right one saves, so a file of long multi-line cells is left to one thread.
 */
class Guessing {
  #score = 0;

  get pays(): boolean {
    return this.#score > 1;
  }

  record(wasRight: boolean): void {
    this.#score = wasRight ? Math.min(this.#score + 1, 8) : Math.max(this.#score - 3, -4);
  }
}

/** The blocks in order. With workers, each is converted ahead of its turn by whichever thread is free. */
async function* attempts(
  opened: OpenedBlocks,
  converter: PartConverter,
  pool: Pool,
  guessing: Guessing,
): AsyncGenerator<Attempt> {
  const {
    format,
    reader,
    table: { layout },
  } = opened;
  const parse = rowParser(reader, layout);
  const ahead = new InOrder<Attempt>();
  for await (const block of opened.table.blocks) {
    const guesses = guessing.pays && pool.workers > 0;
    const offered =
      guesses && pool.offer('convert', { block, format, layout, spec: converter.spec }, block.bytes.length);
    if (offered) ahead.add(offered.then((converted) => ({ block, converted })));
    else ahead.add({ block, converted: guesses ? converter.attempt(block, parse) : undefined });
    yield* ahead.take(BLOCKS_AHEAD + pool.workers * BLOCKS_AHEAD_A_WORKER);
  }
  yield* ahead.take(0);
}

async function* textPieces(
  opened: OpenedBlocks,
  converter: PartConverter,
  pool: Pool,
  file: string | undefined,
  findRepeats: FindRepeats,
): AsyncGenerator<Piece> {
  const parse = rowParser(opened.reader, opened.table.layout);
  const carry = new Carry();
  const { sheet } = opened.table;
  const inSheet = sheet === undefined ? undefined : { sheet };
  const guessing = new Guessing();
  let [nextRow, nextLine] = [1, opened.table.firstLine];
  for await (const guess of attempts(opened, converter, pool, guessing)) {
    let block = carry.before(guess.block, nextLine);
    guessing.record(block === guess.block);
    while (block) {
      const guessed: ConvertedBlock | undefined = block === guess.block ? guess.converted : undefined;
      // A block's keys enter the run once. If any repeats, the block is converted again with that known.
      const repeats: Repeats | undefined = guessed?.keys && findRepeats(guessed.keys);
      const converted: ConvertedBlock =
        guessed && !repeats?.some(Boolean)
          ? guessed
          : converter.block(parse(block), repeats ? () => repeats : findRepeats);
      const { tally, lines = [], lineCount } = converted;
      const [firstRow, firstLine] = [nextRow, nextLine];
      const { isLast } = block;
      block = carry.keep(block, converted);
      nextRow += tally.written + tally.rejected;
      nextLine += lineCount;
      yield {
        ...converted,
        outside: isLast && !block ? opened.table.skipped : undefined,
        locationOf: (row) => ({ ...locationIn(file, firstRow + row, firstLine + lines[row]), ...inSheet }),
      };
    }
  }
}

export async function* piecesOf(
  opened: Opened,
  converter: PartConverter,
  pool: Pool,
  file: string | undefined,
  findRepeats: FindRepeats,
): AsyncGenerator<Piece> {
  if (opened.kind === 'blocks') return yield* textPieces(opened, converter, pool, file, findRepeats);
  const { table } = opened;
  async function* convertWhole(): AsyncGenerator<Converted> {
    for await (const batch of table.batches) yield converter.batch(batch, findRepeats);
  }
  let nextRow = 1;
  for await (const converted of convertPruned(table, converter, findRepeats) ?? convertWhole()) {
    const firstRow = nextRow;
    nextRow += converted.tally.written + converted.tally.rejected;
    yield { ...converted, locationOf: (row) => locationIn(file, firstRow + row) };
  }
}
