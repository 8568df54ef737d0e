// Sorts the parts of an input into groups that Spark can read by one query.

import { basename } from 'node:path';
import { capitalized } from '../errors/advice.js';
import { SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import { type CsvLayout, isDump } from '../formats/csv/layout.js';
import type { JsonLayout } from '../formats/json/layout.js';
import { isGzipName } from '../formats/registry.js';
import type { MalformedRecord, SkippedLines, TextTable } from '../formats/table.js';
import { type Opened, openPart } from '../pipeline/input/open.js';
import type { Job, PlannedPart } from '../pipeline/plan.js';
import { holdsRejects, rowParser, spellingsText } from '../pipeline/rejects/read-back.js';
import { readerHints } from '../pipeline/run-spec.js';
import type { StepTree } from '../reconcile/plan/steps.js';
import { LF } from '../scalars/ascii.js';
import { skipUtf8 } from '../scalars/utf8.js';
import { Names, Scope } from '../sql/scope.js';
import { isHiddenName } from '../storage/partitions.js';
import { withResources } from '../storage/resources.js';
import { catalogString } from '../types/catalog-string.js';
import type { StructField } from '../types/model.js';
import { structOf } from '../types/nodes.js';
import { type Audit, auditOf } from './audit.js';
import { csvDecoding, csvFraming } from './csv.js';
import { SPARK_FORMATS } from './formats.js';
import { JSON_FRAMING, jsonDecoding } from './json-lines.js';
import { forSpark } from './places.js';
import { type Decoding, type Framing, sourceQueryOf } from './reading.js';

/** Where Spark finds a part, and what a report calls it. */
interface Address {
  readonly path: string;
  readonly name: string;
}

/** What the driver is told of a group. */
interface Request {
  readonly files: (Address & { readonly part: number; readonly partitions: readonly (string | null)[] })[];
  /** The views of the group's records, and of their verdicts. */
  readonly records: string;
  readonly view: string;
  readonly sql: Audit['sql'];
  readonly framing?: Framing;
  /** Set where the one file is a Delta table. */
  readonly delta?: { readonly timeZone: string };
  /** For Parquet: the types that Spark must find too. */
  readonly columns?: readonly { readonly name: string; readonly type: string }[];
}

export interface Group extends Pick<Audit, 'keys' | 'measures'> {
  readonly request: Request;
  readonly findings: Audit['findings'];
  /** For each file, the lines above its header and those of its footer. */
  readonly skipped: SkippedLines[];
  /** What the embedded engine has to say of a malformed record. */
  errorFor(text: string): Pick<MalformedRecord, 'code' | 'message'>;
}

export function notOnSpark(subject: string, reason: string): SchemacastError {
  const message = `${subject} ${reason}, so Spark would not read it as the embedded engine does. Leave out --engine spark, or convert it to Parquet that way first.`;
  return new SchemacastError('UNSUPPORTED_ON_SPARK', printable(message));
}

/** Whether a file's first bytes show another encoding. One that shows later is found by the job itself. */
async function startsUnlikeUtf8({ part, detected }: PlannedPart, { host }: Job): Promise<boolean> {
  for await (const chunk of detected.gzip ? host.gunzip(part.bytes(false)) : part.bytes(false)) {
    // The chunk may end within a character.
    const whole = chunk.lastIndexOf(LF) + 1;
    return chunk.subarray(0, 4).includes(0) || skipUtf8(chunk.subarray(0, whole)) < whole;
  }
  return false;
}

async function obstacleIn(planned: PlannedPart, opened: Opened, job: Job): Promise<string | undefined> {
  const { options } = job;
  const { part, detected } = planned;
  const { reader } = SPARK_FORMATS[detected.format];
  if (!reader) return `is ${capitalized(detected.format)}`;
  if (isHiddenName(basename(part.name ?? ''))) return 'is named as a hidden file';
  if (reader === 'parquet') return detected.gzip ? 'is Parquet within gzip' : undefined;
  if (detected.gzip !== isGzipName(part.name ?? '')) return 'is not named for its compression';
  if (!/^utf-?8$/i.test(options.encoding ?? 'utf8') || (await startsUnlikeUtf8(planned, job))) return 'is not UTF-8';
  if (reader === 'json' && !(opened.table as TextTable<JsonLayout>).layout.byLine) return 'is not JSON Lines';
  const csv = csvTableOf(opened);
  if (csv && isDump(csv.layout)) return 'has the escapes of a database dump';
  return holdsRejects(opened) ? 'holds rejects' : undefined;
}

function csvTableOf({ format, table }: Opened): TextTable<CsvLayout> | undefined {
  return SPARK_FORMATS[format].reader === 'csv' ? (table as TextTable<CsvLayout>) : undefined;
}

function readerOf(
  opened: Opened,
  own: readonly StructField[],
  tree: StepTree,
  scope: Scope,
): { decoding: Decoding } & Pick<Request, 'framing' | 'columns'> {
  if (SPARK_FORMATS[opened.format].reader === 'json')
    return { framing: JSON_FRAMING, decoding: jsonDecoding(structOf(own), tree.children, scope) };
  const csv = csvTableOf(opened);
  if (csv) {
    const { layout, firstLine } = csv;
    return { framing: csvFraming(layout, firstLine), decoding: csvDecoding(layout, scope) };
  }
  return {
    columns: own.map(({ name, dataType }) => ({
      name,
      type: catalogString(dataType).replace(/\b(var)?char\(\d+\)/g, 'string'),
    })),
    decoding: { columns: own.map((_, index) => `_c${index}`), unusual: [] },
  };
}

function groupOf(
  { part, program: { tree }, adopted }: PlannedPart,
  opened: Opened,
  own: readonly StructField[],
  number: number,
): Group {
  const [records, view, scope] = [`records${number}`, `judged${number}`, new Scope(new Names([]))];
  const { decoding, ...reader } = readerOf(opened, own, tree, scope);
  const { findings, sql, keys, measures } = auditOf(
    tree,
    { ...sourceQueryOf(tree, decoding, scope, records), spellings: spellingsText(adopted) },
    view,
  );
  const parse = opened.kind === 'blocks' ? rowParser(opened.reader, opened.table.layout) : undefined;
  const fallback = {
    code: decoding.malformed?.code ?? 'MALFORMED_RECORD_IN_PARSING',
    message: 'The record cannot be split into columns.',
  };
  return {
    request: { files: [], records, view, sql, ...reader, ...(part.table && { delta: { timeZone: tree.timeZone } }) },
    findings,
    keys,
    measures,
    skipped: [],
    errorFor: (text) => parse?.({ bytes: new TextEncoder().encode(text), isLast: true }).malformed[0] ?? fallback,
  };
}

/** The partitions that are columns of a part's source. They come last, and a column of the file's own wins. */
function partitionsOf({ part, source }: PlannedPart, opened: Opened): PlannedPart['part']['partitions'] {
  const own = new Set(opened.table.schema.fields.map(({ name }) => name.toLowerCase()));
  return part.partitions.filter(
    ([name]) => !own.has(name.toLowerCase()) && source.fields.some((field) => field.name === name),
  );
}

export async function groupsOf(job: Job): Promise<Group[]> {
  const groups = new Map<string, Group>();
  for (const [index, planned] of job.parts.entries())
    await withResources(async (resources) => {
      const { part, detected, source, policy } = planned;
      const address = { name: part.name ?? '', path: forSpark(part.name ?? '') };
      const opening = { ...detected, host: job.host, options: job.options, ...readerHints(job.spec), isLast: false };
      const opened = await openPart(part, opening, resources);
      const obstacle = await obstacleIn(planned, opened, job);
      if (obstacle) throw notOnSpark(address.name, obstacle);
      const partitions = partitionsOf(planned, opened);
      const own = source.fields.slice(0, source.fields.length - partitions.length);
      const csv = csvTableOf(opened);
      const layout = csv ? [csv.layout, csv.firstLine] : SPARK_FORMATS[opened.format].reader;
      const key = JSON.stringify([layout, source, own.length, policy]);
      const group = groups.get(key) ?? groupOf(planned, opened, own, groups.size);
      groups.set(key, group);
      if (csv) group.skipped.push({ above: csv.skipped?.above ?? 0, footer: csv.layout.footerLines ?? 0 });
      group.request.files.push({ ...address, part: index, partitions: partitions.map(([, value]) => value) });
    });
  return [...groups.values()];
}
