// Converts the pieces of one part, on any thread, and gives them back in order.

import { Carry } from '../../formats/text/records.js';
import type { Place } from '../../reconcile/report.js';
import type { Opened, OpenedText } from '../input/open.js';
import { type Converted, convertBatch, convertBlock } from './convert.js';
import type { Pool } from './pool.js';
import { parserOf, type Setup, type TextFormat } from './setup.js';
import type { Attempt } from './tasks.js';

export interface Piece extends Converted {
  /** Turns a row of the piece into its place in the input. */
  readonly placeOf: (row: number) => Place;
  /** The spellings found for its part, as JSON, for its rejects to carry. */
  readonly spellings?: string;
}

const ATTEMPTS_A_WORKER = 3;

export const formatOf = ({ kind, table: { layout } }: OpenedText): TextFormat => ({ kind, layout }) as TextFormat;

function placeIn(file: string | undefined, row: number, line?: number): Place {
  if (file === undefined) return line === undefined ? { row } : { row, line };
  return line === undefined ? { file, row } : { file, row, line };
}

/** The blocks in order. Workers convert each on the guess that it starts between two records. */
async function* attempts(opened: OpenedText, setup: Setup, pool: Pool): AsyncGenerator<Attempt> {
  const format = formatOf(opened);
  const ahead: (Attempt | Promise<Attempt>)[] = [];
  for await (const block of opened.table.blocks) {
    ahead.push(
      pool.workers > 0 && block.bytes.length > 0
        ? pool.run('attempt', { block, format, setup }, [block.bytes])
        : { block },
    );
    yield* ahead.splice(0, ahead.length - pool.workers * ATTEMPTS_A_WORKER);
  }
  yield* ahead;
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
  for await (const attempt of attempts(opened, setup, pool)) {
    const block = carry.before(attempt.block, nextLine);
    if (!block) continue;
    const converted = (block === attempt.block && attempt.converted) || convertBlock(parse(block), setup);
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
