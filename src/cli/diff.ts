import { type BreakingChange, type CompatibilityLevel, checkCompatibility } from '../contracts/compatibility/check.js';
import { readContract } from '../node/functions.js';
import { DIFF_PRINTERS } from '../reports/diff.js';
import type { ReportFormat } from '../reports/markup.js';
import { paintFor } from './terminal.js';

interface Flags {
  readonly require?: CompatibilityLevel;
  readonly format?: ReportFormat;
  readonly model?: string;
}

export async function run(old: string, next: string, newer: readonly string[], flags: Flags): Promise<number> {
  const versions = await Promise.all(
    [old, next, ...newer].map((source) => readContract(source, { model: flags.model })),
  );
  const isRequired = flags.require !== undefined;
  const found = checkCompatibility(versions.slice(0, -1), versions[versions.length - 1], flags.require ?? 'full');
  const byPath = new Map<string, BreakingChange[]>();
  for (const each of found.breaking) if (!byPath.get(each.path)?.push(each)) byPath.set(each.path, [each]);
  console.log(
    DIFF_PRINTERS[flags.format ?? 'text']({ ...found, isRequired, byPath }, paintFor(process.stdout)).join('\n'),
  );
  return isRequired && !found.compatible ? 1 : 0;
}
