// Converts the pieces of one part, on any thread, and gives them back in order.

import type { TextBlock } from '../../formats/table.js';
import { Carry } from '../../formats/text/records.js';
import type { Place } from '../../reconcile/report.js';
import type { Opened, OpenedText } from '../input/open.js';
import { attempt, type Converted, type ConvertedBlock, convertBatch, convertBlock } from './convert.js';
import { InOrder } from './in-order.js';
import type { Pool } from './pool.js';
import { parserOf, type Setup, type TextFormat } from './setup.js';

export interface Piece extends Converted {
  /** Turns a row of the piece into its place in the input. */
  readonly placeOf: (row: number) => Place;
  /** The spellings found for its part, as JSON, for its rejects to carry. */
  readonly spellings?: string;
}

/** How far conversion may run ahead of a slow block. It bounds the memory that finished blocks hold. */
const BLOCKS_AHEAD = 6;
const BLOCKS_AHEAD_A_WORKER = 3;

export const formatOf = ({ kind, table: { layout } }: OpenedText): TextFormat => ({ kind, layout }) as TextFormat;

function placeIn(file: string | undefined, row: number, line?: number): Place {
  if (file === undefined) return line === undefined ? { row } : { row, line };
  return line === undefined ? { file, row } : { file, row, line };
}

interface Attempt {
  readonly block: TextBlock;
  /** Right only if the block starts between two records. */
  readonly converted?: ConvertedBlock;
}

/** The blocks in order. With workers, each is converted ahead of its turn by whichever thread is free. */
async function* attempts(opened: OpenedText, setup: Setup, pool: Pool): AsyncGenerator<Attempt> {
  const format = formatOf(opened);
  const ahead = new InOrder<Attempt>();
  for await (const block of opened.table.blocks) {
    const input = { block, format, setup };
    const offered = pool.offer('convert', input, block.bytes.length);
    if (offered) ahead.add(offered.then((converted) => ({ block, converted })));
    else ahead.add({ block, converted: pool.workers > 0 ? await attempt(input) : undefined });
    yield* ahead.take(BLOCKS_AHEAD + pool.workers * BLOCKS_AHEAD_A_WORKER);
  }
  yield* ahead.take(0);
}

async function* textPieces(
  opened: OpenedText,
  setup: Setup,
  pool: Pool,
  file: string | undefined,
): AsyncGenerator<Piece> {
  const parse = await parserOf(formatOf(opened));
  const carry = new Carry();
  let [nextRow, nextLine] = [1, opened.table.firstLine];
  for await (const guess of attempts(opened, setup, pool)) {
    const block = carry.before(guess.block, nextLine);
    if (!block) continue;
    const converted = (block === guess.block && guess.converted) || convertBlock(parse(block), setup);
    const { tally, lines = [], consumed, lineCount } = converted;
    const [firstRow, firstLine] = [nextRow, nextLine];
    carry.keep(block, consumed);
    nextRow += tally.written + tally.rejected;
    nextLine += lineCount;
    yield {
      ...converted,
      placeOf: (row) => placeIn(file, firstRow + row, firstLine + lines[row]),
    };
  }
}

export async function* piecesOf(
  opened: Opened,
  setup: Setup,
  pool: Pool,
  file: string | undefined,
): AsyncGenerator<Piece> {
  if (opened.kind !== 'typed') return yield* textPieces(opened, setup, pool, file);
  let nextRow = 1;
  for await (const batch of opened.table.batches) {
    const firstRow = nextRow;
    nextRow += batch.length;
    yield {
      ...convertBatch(batch, setup),
      placeOf: (row) => placeIn(file, firstRow + row),
    };
  }
}
