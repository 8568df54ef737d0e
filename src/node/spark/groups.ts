// Sorts the parts of an input into groups that Spark can read by one query.

import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import type { MalformedRecord } from '../../formats/table.js';
import type { StepTree } from '../../reconcile/steps.js';
import { Names, Scope } from '../../sql/scope.js';
import { catalogString } from '../../types/catalog-string.js';
import type { StructField } from '../../types/model.js';
import { structOf } from '../../types/nodes.js';
import { isGzipName } from '../format-names.js';
import { type Opened, openPart } from '../input/open.js';
import { spellingsText } from '../pipeline/carried-spellings.js';
import type { Job, PlannedPart } from '../pipeline/job.js';
import { formatOf } from '../pipeline/pieces.js';
import { parserOf } from '../pipeline/setup.js';
import { hopesOf } from '../pipeline/survey.js';
import { withResources } from '../resources.js';
import { type Audit, auditOf } from './audit.js';
import { csvDecoding, csvFraming } from './csv.js';
import { JSON_FRAMING, jsonDecoding } from './json-lines.js';
import { forSpark } from './places.js';
import { type Decoding, type Framing, readingOf } from './reading.js';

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
  /** For Parquet: the types that Spark must find too. */
  readonly columns?: readonly { readonly name: string; readonly type: string }[];
}

export interface Group {
  readonly request: Request;
  readonly findings: Audit['findings'];
  /** What the embedded engine has to say of a malformed record. */
  complaintAbout(text: string): Pick<MalformedRecord, 'code' | 'message'>;
}

export function notOnSpark(subject: string, reason: string): SchemacastError {
  const message = `${subject} ${reason}, so Spark would not read it as the embedded engine does. Leave out --engine spark, or convert it to Parquet that way first.`;
  return new SchemacastError('UNSUPPORTED_ON_SPARK', printable(message));
}

async function isWide({ part, detected }: PlannedPart): Promise<boolean> {
  for await (const chunk of part.bytes(false)) return !detected.gzip && chunk.subarray(0, 4).includes(0);
  return false;
}

async function obstacleIn(planned: PlannedPart, opened: Opened, { options }: Job): Promise<string | undefined> {
  const { part, detected, source } = planned;
  if (detected.format.startsWith('arrow')) return 'is Arrow';
  if (opened.kind === 'typed') return detected.gzip ? 'is Parquet within gzip' : undefined;
  if (detected.gzip !== isGzipName(part.name ?? '')) return 'is not named for its compression';
  if (!/^utf-?8$/i.test(options.encoding ?? 'utf8') || (await isWide(planned))) return 'is not UTF-8';
  if (opened.kind === 'json' && !opened.table.layout.byLine) return 'is not JSON Lines';
  const holdsRejects =
    opened.kind === 'json'
      ? opened.table.layout.holdsRejects
      : opened.table.layout.names.some((name, at) => source.fields[at]?.name !== name);
  return holdsRejects ? 'holds rejects' : undefined;
}

function readerOf(
  opened: Opened,
  own: readonly StructField[],
  tree: StepTree,
  scope: Scope,
): { decoding: Decoding } & Pick<Request, 'framing' | 'columns'> {
  if (opened.kind === 'json')
    return { framing: JSON_FRAMING, decoding: jsonDecoding(structOf(own), tree.children, scope) };
  if (opened.kind === 'csv') {
    const { layout, firstLine } = opened.table;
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

async function groupOf(
  { tree, adopted }: PlannedPart,
  opened: Opened,
  own: readonly StructField[],
  number: number,
): Promise<Group> {
  const [records, view, scope] = [`records${number}`, `judged${number}`, new Scope(new Names([]))];
  const { decoding, ...reader } = readerOf(opened, own, tree, scope);
  const { findings, sql } = auditOf(
    tree,
    { ...readingOf(tree, decoding, scope, records), spellings: spellingsText(adopted) },
    view,
  );
  const parse = opened.kind === 'typed' ? undefined : await parserOf(formatOf(opened));
  const fallback = { code: decoding.malformed?.code ?? '', message: 'The record cannot be split into columns.' };
  return {
    request: { files: [], records, view, sql, ...reader },
    findings,
    complaintAbout: (text) => parse?.({ bytes: new TextEncoder().encode(text), isLast: true }).malformed[0] ?? fallback,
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
      const opening = { ...detected, options: job.options, ...hopesOf(job.aim), isLast: false };
      const opened = await openPart(part, opening, resources);
      const obstacle = await obstacleIn(planned, opened, job);
      if (obstacle) throw notOnSpark(address.name, obstacle);
      const partitions = partitionsOf(planned, opened);
      const own = source.fields.slice(0, source.fields.length - partitions.length);
      const layout = opened.kind === 'csv' ? [opened.table.layout, opened.table.firstLine] : opened.kind;
      const key = JSON.stringify([layout, source, own.length, policy]);
      const group = groups.get(key) ?? (await groupOf(planned, opened, own, groups.size));
      groups.set(key, group);
      group.request.files.push({ ...address, part: index, partitions: partitions.map(([, value]) => value) });
    });
  return [...groups.values()];
}
