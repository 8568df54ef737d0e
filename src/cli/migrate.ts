import { readContract } from '../node/functions.js';
import { type Migration, type MigrationOptions, migration } from '../sql/migration/migration.js';
import { sqlComment } from '../sql/text.js';
import { renamesOf } from './renames.js';
import { safeOnTerminal, warn } from './terminal.js';

interface Flags extends Pick<MigrationOptions, 'table' | 'dialect' | 'allowLoss'> {
  readonly rename?: readonly string[];
  readonly model?: string;
  readonly json?: boolean;
}

function scriptOf({ statements, rewrite }: Migration): string {
  const ended = statements.map((statement) => `${statement};`);
  if (!rewrite) return ended.join('\n') || sqlComment('There is nothing to run.');
  return [
    ['The table needs a rewrite:', ...rewrite.reasons.map((reason) => `  ${reason}`)].map(sqlComment).join('\n'),
    ended[0],
    `${sqlComment('How many rows would not survive.')}\n${rewrite.countQuery};`,
    `${sqlComment('The rewrite.')}\n${ended[1]}`,
    ...ended.slice(2),
  ].join('\n\n');
}

export async function run(oldSchema: string, newSchema: string, flags: Flags): Promise<number> {
  const { table, dialect, allowLoss, model } = flags;
  const renames = renamesOf(flags.rename);
  const [old, wanted] = [await readContract(oldSchema, { model }), await readContract(newSchema, { model })];
  const result = migration(old.schema, wanted.schema, { table, dialect, renames, allowLoss, policy: wanted.policy });
  console.log(safeOnTerminal(flags.json ? JSON.stringify(result, null, 2) : scriptOf(result)));
  const cure = 'To drop it and its data, pass --allow-loss. If it has a new name, pass --rename OLD=NEW.';
  warn([...result.notes, ...result.withheld.map((path) => `column ${path}: it stays in the table. ${cure}`)]);
  return result.withheld.length > 0 ? 1 : 0;
}
