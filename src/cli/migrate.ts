import { resolve } from 'node:path';
import type { Contract } from '../contracts/contract.js';
import type { ContractOptions } from '../dialects/options.js';
import { type Migration, type MigrationOptions, migration } from '../sql/migration/migration.js';
import { sqlComment } from '../sql/text.js';
import { renamesOf } from './renames.js';
import { contractOf } from './settings.js';
import { safeOnTerminal, warn } from './terminal.js';

interface Flags extends ContractOptions, Partial<Pick<MigrationOptions, 'table' | 'dialect' | 'allowLoss'>> {
  readonly rename?: readonly string[];
  readonly json?: boolean;
}

function scriptOf({ statements, rewrite, cautions = [] }: Migration): string {
  const ended = statements.map((statement) => `${statement};`);
  if (!rewrite) return [...cautions.map(sqlComment), ...ended].join('\n') || sqlComment('There is nothing to run.');
  return [
    ['The table needs a rewrite:', ...rewrite.reasons.map((reason) => `  ${reason}`), ...cautions]
      .map(sqlComment)
      .join('\n'),
    ended[0],
    `${sqlComment('How many rows would not survive.')}\n${rewrite.countQuery};`,
    `${sqlComment('The rewrite.')}\n${ended[1]}`,
    ...ended.slice(2),
  ].join('\n\n');
}

/** Spark takes a table's folder only as an absolute path. */
function located(contract: Contract, source: string): Contract {
  const { table } = contract;
  const isLocal = table?.location === source && !/^[a-z][a-z\d+.-]+:\//i.test(source);
  return isLocal ? { ...contract, table: { ...table, location: resolve(source) } } : contract;
}

export async function run(oldSchema: string, newSchema: string, flags: Flags): Promise<number> {
  const { table, dialect, allowLoss } = flags;
  const renames = renamesOf(flags.rename);
  const [old, wanted] = [located(await contractOf(oldSchema, flags), oldSchema), await contractOf(newSchema, flags)];
  const result = migration(old, wanted, { table, dialect, renames, allowLoss });
  console.log(safeOnTerminal(flags.json ? JSON.stringify(result, null, 2) : scriptOf(result)));
  const cure = 'To drop it and its data, pass --allow-loss. If it has a new name, pass --rename OLD=NEW.';
  warn([...result.notes, ...result.withheld.map((path) => `column ${path}: it stays in the table. ${cure}`)]);
  return result.withheld.length > 0 ? 1 : 0;
}
