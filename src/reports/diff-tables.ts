// The changes to several tables, as between two folders of contracts, in each format.

import { type CompatibilityLevel, levelInWords } from '../contracts/compatibility/check.js';
import { sections } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import { passes, type TableOutcome } from '../pipeline/gate/gate.js';
import {
  changesAsCases,
  changesAsJson,
  changesAsMarkdown,
  changesAsText,
  directionsText,
  type Shown,
  uncheckedSuffix,
  verdictColour,
} from './diff.js';
import { junit, markdownTable, markdownText, type ReportFormat, type TestCase } from './markup.js';
import { counted, type Paint } from './text.js';

const MOST_FILES_NAMED = 20;
const STATUSES = ['changed', 'added', 'removed', 'unreadable', 'unchanged'] as const;

export interface TablesReport extends Shown {
  readonly tables: readonly TableOutcome[];
  readonly passedOver: readonly string[];
  readonly level: CompatibilityLevel;
  readonly compatible: boolean;
}

function verdictOf({ tables, level, compatible, isRequired }: TablesReport): string {
  const counts = STATUSES.map((status) => [tables.filter((table) => table.status === status).length, status] as const);
  const totals = `${counted(tables.length, 'table')}: ${counts
    .filter(([count]) => count > 0)
    .map((pair) => pair.join(' '))
    .join(', ')}.`;
  const changed = tables.flatMap((table) => (table.status === 'changed' ? [table.comparison] : []));
  const end = `${uncheckedSuffix(changed.reduce((sum, { unchecked }) => sum + unchecked.length, 0))}.`;
  if (tables.some((table) => table.status === 'unreadable' && !table.isSame))
    return `${totals} There is no verdict until each table that changed can be read.`;
  if (isRequired) return `${totals} The change is ${compatible ? '' : 'not '}${levelInWords(level)}${end}`;
  const isGone = tables.some(({ status }) => status === 'removed');
  return `${totals} ${directionsText((direction) => isGone || changed.some(({ breaking }) => breaking.some((each) => each.direction === direction)))}${end}`;
}

function statusOf(table: TableOutcome): string {
  if (table.status === 'unreadable') return table.isSame ? 'unchanged, but cannot be read' : 'cannot be read';
  return 'comparison' in table && table.formerName !== undefined ? `renamed from ${table.formerName}` : table.status;
}

/** Why a table as a whole fails, or was not compared. */
function remarkOn(table: TableOutcome, level: CompatibilityLevel): string[] {
  if (table.status === 'unreadable') return table.error.message.split('\n');
  if (table.status === 'removed') return ['Whatever reads or writes this table breaks. Keep it until nothing does.'];
  const isRenamed = 'comparison' in table && table.formerName !== undefined && level.startsWith('additive');
  return isRenamed ? ['Queries that use the earlier name break. Keep that table, or a view of that name.'] : [];
}

function passedOverLines({ passedOver }: TablesReport): string[] {
  const more = passedOver.length > MOST_FILES_NAMED ? ` and ${passedOver.length - MOST_FILES_NAMED} more` : '';
  return passedOver.length === 0
    ? []
    : [
        printable(
          `Not compared, since they describe no table: ${passedOver.slice(0, MOST_FILES_NAMED).join(', ')}${more}.`,
        ),
      ];
}

const worthShowing = ({ tables }: TablesReport): TableOutcome[] =>
  tables.filter(({ status }) => status !== 'unchanged');

function casesOf(table: TableOutcome, report: TablesReport): TestCase[] {
  const details = remarkOn(table, report.level);
  const fails =
    details.length > 0 && !passes(table, report.level) && (report.isRequired || table.status === 'unreadable');
  const own: TestCase = {
    name: table.name,
    ...(fails
      ? { failure: { message: details[0], details } }
      : table.status === 'unreadable' && { skipped: details[0] }),
  };
  const within = table.status === 'changed' ? changesAsCases(table.comparison, report) : [];
  return [
    ...(fails || within.length === 0 ? [own] : []),
    ...within.map((each) => ({ ...each, name: `${table.name}: ${each.name}` })),
  ];
}

export const TABLES_PRINTERS: Readonly<Record<ReportFormat, (report: TablesReport, paint: Paint) => string[]>> = {
  text(report, paint) {
    const tables = worthShowing(report).map((table) => {
      const changes = 'comparison' in table ? changesAsText(table.comparison, report, paint) : [];
      const lines = sections(remarkOn(table, report.level).map(printable), changes);
      return [
        paint('bold', printable(`${table.name}: ${statusOf(table)}`)),
        ...lines.map((line) => line && `  ${line}`),
      ];
    });
    return sections(...tables, passedOverLines(report), [
      paint(verdictColour(report.compatible, report.isRequired), verdictOf(report)),
    ]);
  },
  json({ compatible, level, tables, passedOver }) {
    const listed = tables.map((table) => ({
      name: table.name,
      status: table.status,
      ...('comparison' in table && { formerName: table.formerName, ...changesAsJson(table.comparison) }),
      ...('error' in table && { error: { code: table.error.code, message: table.error.message } }),
      compatible: passes(table, level),
    }));
    return [JSON.stringify({ compatible, level, tables: listed, passedOver }, null, 2)];
  },
  markdown(report) {
    const shown = worthShowing(report);
    const effectOf = (table: TableOutcome): string =>
      passes(table, report.level) ? '' : table.status === 'unreadable' ? 'not known' : 'breaks';
    const details = shown.flatMap((table) => {
      const changes = 'comparison' in table ? changesAsMarkdown(table.comparison, report) : [];
      const lines = sections(remarkOn(table, report.level).map(markdownText), changes);
      return lines.length > 0 ? [[`### ${markdownText(table.name)}`], lines] : [];
    });
    return sections(
      [`**${verdictOf(report)}**`],
      markdownTable(
        ['Table', 'Change', 'Effect'],
        shown.map((table) => [table.name, statusOf(table), effectOf(table)]),
      ),
      ...details,
      passedOverLines(report).map(markdownText),
    );
  },
  junit: (report) =>
    junit(
      `${report.level} compatibility`,
      report.tables.flatMap((table) => casesOf(table, report)),
    ),
};
