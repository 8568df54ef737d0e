import type { Batch } from '../columns/column.js';
import { distinctNames } from '../columns/rows/keys.js';
import { printable } from '../errors/quote.js';
import { batchesOf, frameOf } from '../frame/data-frame.js';
import { nodeHost } from '../node/host.js';
import { framesOf } from '../pipeline/frames.js';
import { type Parts, partsOf } from '../pipeline/input/parts.js';
import type { PlanOptions } from '../pipeline/options.js';
import { schemaOfParts } from '../pipeline/read-schema.js';
import type { Outcome } from '../reconcile/outcome.js';
import { describeLocation } from '../reconcile/run/report-builder.js';
import { counted } from '../reports/text.js';
import { namesOf } from '../schemas/match.js';
import { withResources } from '../storage/resources.js';
import type { StructType } from '../types/model.js';
import { fieldOf, structOf } from '../types/nodes.js';
import { planOptionsOf, readOptionsOf, type TargetFlags, targetOf } from './settings.js';
import { warn } from './terminal.js';

/** Types are inferred from this many blocks of text, and one more for each thousand rows shown. */
const BLOCKS = 4;

interface Flags extends TargetFlags {
  readonly rows?: number;
  readonly truncate?: number;
  readonly vertical?: boolean;
}

async function inferredTarget(
  parts: Parts,
  flags: Flags,
  rows: number,
): Promise<{ target: StructType; options: PlanOptions }> {
  const { schema, notes, detected } = await schemaOfParts(
    parts,
    { ...readOptionsOf(flags), nullValues: flags.nullValue },
    nodeHost,
    BLOCKS + Math.floor(rows / 1000),
  );
  warn(notes);
  const names = distinctNames(namesOf(schema.fields));
  const repeats = names.some((name, at) => name !== schema.fields[at].name);
  const target = structOf(schema.fields.map(({ dataType }, at) => fieldOf(names[at], dataType)));
  // With a schema to go by, the further lines of a header would be rows.
  const [{ headerLines } = {}] = detected;
  const read = headerLines && detected.every((part) => part.headerLines === headerLines) ? { headerLines } : undefined;
  return { target, options: planOptionsOf(flags, { match: repeats ? 'position' : 'name', read }) };
}

export function run(input: string, flags: Flags): Promise<number> {
  const { rows = 20, truncate = 20, vertical = false } = flags;
  return withResources(async (resources) => {
    const parts = await partsOf(input, nodeHost, resources);
    const { target, options } = await (flags.schema === undefined
      ? inferredTarget(parts, flags, rows)
      : targetOf(flags));
    const outcomes: Outcome[] = [];
    const onInvalid = options.policy?.onInvalid === 'null' ? 'null' : 'reject';
    for await (const outcome of framesOf(
      parts,
      target,
      {
        ...options,
        policy: { ...options.policy, onInvalid, maxRejects: undefined },
      },
      nodeHost,
    )) {
      outcomes.push(outcome);
      if (outcome.report.rows.read > rows) break;
    }
    const batches: Batch[] = outcomes.flatMap(({ frame }) => batchesOf(frame));
    const table = frameOf(outcomes[0].frame.schema, batches, {
      timeZone: options.policy?.timeZone ?? 'UTC',
    }).showString({ n: rows, truncate, vertical });
    console.log(table.split('\n').map(printable).join('\n'));
    const rejects = outcomes.flatMap((outcome) => outcome.rejects);
    if (rejects.length > 0)
      warn([
        `${counted(rejects.length, 'row')} left out. The first is ${describeLocation(rejects[0])}: ${rejects[0].errors[0].message}`,
      ]);
    return 0;
  });
}
