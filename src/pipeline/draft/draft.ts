// Drafts a contract from data. It reads the input three times: for its columns, for their values, and to try the draft.

import { columnOfCells } from '../../columns/cells.js';
import type { ContractDraft, DraftColumn } from '../../dialects/contract-yaml.js';
import { quote } from '../../errors/quote.js';
import { type ReadOptions, readOptionsIn } from '../../formats/read-options.js';
import { FORMATS, type FormatName } from '../../formats/registry.js';
import { batchesOf } from '../../frame/data-frame.js';
import type { Policy } from '../../reconcile/policy/policy.js';
import { resolvePolicy } from '../../reconcile/policy/resolve.js';
import type { Report } from '../../reconcile/report.js';
import { describeLocation } from '../../reconcile/run/report-builder.js';
import { weighSample } from '../../reconcile/spellings/sampling.js';
import { settleSpellings } from '../../reconcile/spellings/settle.js';
import { withResources } from '../../storage/resources.js';
import type { StructField, StructType } from '../../types/model.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import { withoutOrigins } from '../../types/origin.js';
import { formatPath } from '../../types/path.js';
import { isDateOrTimestamp, isInteger, isNumber, isText } from '../../types/traits.js';
import { framesOf } from '../frames.js';
import type { Host } from '../host.js';
import { detect } from '../input/open.js';
import { type Parts, partsOf } from '../input/parts.js';
import type { Input } from '../options.js';
import { type InferOptions, schemaOfParts } from '../read-schema.js';
import { Profile } from './profile.js';
import { areStrays, type Choice, choose, numberType } from './types.js';

/** The values of all columns together that are kept to see whether any repeats. */
const MOST_SEEN = 2_000_000;
const [FEWEST_ROWS_TO_SUGGEST, MOST_LISTED_VALUES] = [5, 10];

/** A column while it is drafted. One that is nested or binary has no profile. */
interface Drafted extends DraftColumn {
  readonly profile?: Profile;
}

const pathOf = ({ field }: Drafted): string => formatPath([field.name]);
const schemaOf = (columns: readonly Drafted[]): StructType => structOf(columns.map(({ field }) => field));
const withType = (column: Drafted, dataType: StructField['dataType']): StructField => ({ ...column.field, dataType });

function policyOf(columns: readonly Drafted[], base: Policy): Policy {
  return {
    ...base,
    onInvalid: 'reject',
    columns: Object.fromEntries(columns.map((column) => [pathOf(column), column.settings])),
  };
}

/** DDL in YAML cannot hold a line end or an invisible character in a name, so such a name is tidied, and has a `from`. */
function tidied(fields: readonly StructField[]): Drafted[] {
  const taken = new Set(fields.map(({ name }) => name.toLowerCase()));
  return fields.map((field, position) => {
    let name = field.name.replace(/[\p{C}\p{Zl}\p{Zp}]+/gu, ' ');
    if (name === field.name) return { field, settings: {} };
    name = name.replace(/ +/g, ' ').trim() || '_c';
    while (taken.has(name.toLowerCase())) name += position;
    taken.add(name.toLowerCase());
    return { field: { ...field, name }, settings: { from: field.name } };
  });
}

async function profiled(parts: Parts, columns: readonly Drafted[], base: Policy, host: Host): Promise<Drafted[]> {
  const plain = columns.filter(
    ({ field: { dataType } }) =>
      isText(dataType) || isNumber(dataType) || isDateOrTimestamp(dataType) || dataType.kind === 'boolean',
  );
  if (plain.length === 0) return [...columns];
  const profiles = new Map(plain.map((column) => [column, new Profile(MOST_SEEN / plain.length)]));
  const texts = structOf(plain.map(({ field }) => fieldOf(field.name, STRING)));
  for await (const { frame } of framesOf(parts, texts, { policy: policyOf(plain, base) }, host))
    for (const { children } of batchesOf(frame))
      for (const [nth, column] of plain.entries()) profiles.get(column)?.add(children[nth]);
  return columns.map((column) => ({ ...column, profile: profiles.get(column) }));
}

/** CSV says nothing of types. JSON tells numbers from text, but not money from a measure, nor a date from a word. */
function choiceFor({ field, profile }: Drafted, format: FormatName): Choice | undefined {
  if (!profile || !FORMATS[format].holdsText) return undefined;
  if (format === 'csv' || format === 'tsv') return choose(field.name, profile);
  if (isText(field.dataType)) return choose(field.name, profile, 'time');
  return field.dataType.kind === 'double' ? { type: numberType(field.name, profile, {}) } : undefined;
}

const asText = (column: Drafted, reason: string): Drafted => ({
  ...column,
  field: withType(column, STRING),
  settings: column.settings.from === undefined ? {} : { from: column.settings.from },
  reason,
});

/** Gives each column its type, and the spellings that the values of all columns together settle. */
function typed(columns: readonly Drafted[], format: FormatName, delimiter: string | undefined): Drafted[] {
  const chosen = columns.map((column): Drafted => {
    const { type = column.field.dataType, reason, ...settings } = choiceFor(column, format) ?? {};
    return { ...column, field: withType(column, type), settings: { ...column.settings, ...settings }, reason };
  });
  const spelled = chosen.filter(
    ({ field: { dataType }, profile }) =>
      profile && FORMATS[format].holdsText && (isDateOrTimestamp(dataType) || (isNumber(dataType) && delimiter)),
  );
  const batches = spelled.map(({ field, settings: { from = field.name }, profile }) =>
    columnOfCells(structOf([fieldOf(from as string, STRING)]), profile?.sample().map((text) => [text]) ?? []),
  );
  const evidence = spelled.map((column, nth) =>
    weighSample([batches[nth]], schemaOf([column]), resolvePolicy(policyOf([column], {})), { delimiter }),
  );
  const whole = {
    policy: resolvePolicy({}),
    clues: { delimiter },
    columns: evidence.flatMap((each) => each.columns),
    unused: [],
  };
  const [{ adopted, hints }] = settleSpellings([whole], schemaOf(chosen));
  return chosen.map((column) => {
    const hint = hints.get(pathOf(column));
    if (hint) return asText(column, `kept as text: ${hint.slice(`Column ${pathOf(column)}: `.length)}`);
    const settings = { ...column.settings, ...adopted.get(pathOf(column)) };
    const { field, profile } = column;
    if (!spelled.includes(column) || !isNumber(field.dataType) || !profile) return { ...column, settings };
    return {
      ...column,
      settings,
      field: withType(column, numberType(field.name, profile, { ...settings, format: undefined })),
    };
  });
}

async function tried(parts: Parts, columns: readonly Drafted[], base: Policy, host: Host): Promise<Report> {
  let last: Report | undefined;
  for await (const { report } of framesOf(parts, schemaOf(columns), { policy: policyOf(columns, base) }, host))
    last = report;
  return last as Report;
}

/** Adds what the data suggests, and what the trial found wrong. */
function annotated(column: Drafted, { columns }: Report): DraftColumn {
  const { field, profile, settings, reason } = column;
  const { invalid = 0, examples = [] } = columns[pathOf(column)] ?? {};
  const stray = examples.find(({ code }) => code !== 'VALUE_CHANGED');
  const strays =
    invalid > 0
      ? `${invalid} ${invalid === 1 ? 'value does' : 'values do'} not fit, such as ${quote(stray?.value ?? '')}`
      : undefined;
  if (!profile || profile.values < FEWEST_ROWS_TO_SUGGEST) return { field, settings, reason: reason ?? strays };
  const values = [...profile.distinct.keys()];
  const isComplete = profile.nulls === 0 && !settings.nullValues && !profile.distinct.has('') && !settings.trim;
  const isListed =
    values.length <= MOST_LISTED_VALUES &&
    profile.values >= 2 * values.length &&
    values.every(({ length }) => length <= 40);
  return {
    field,
    settings,
    reason: reason ?? strays,
    mayBeNotNull: field.nullable && isComplete,
    suggestions: {
      ...(profile.isUnique && (isText(field.dataType) || isInteger(field.dataType)) && { unique: true }),
      ...(isText(field.dataType) && isListed && { in: values.sort() }),
    },
  };
}

/** The settings that every part was found to have, and whether any part has more. */
function commonSettings(detected: readonly ReadOptions[]): { read: ReadOptions; differ: boolean } {
  const [first = {}] = detected;
  const shared = Object.entries(first).filter(([key, value]) =>
    detected.every((part) => Reflect.get(part, key) === value),
  );
  return {
    read: Object.fromEntries(shared),
    differ: detected.some((part) => Object.keys(part).length > shared.length),
  };
}

function remarksOf({ rows, malformed, notes }: Report, parts: Parts, differ: boolean): string[] {
  const [record] = malformed.examples;
  const place = record && describeLocation(parts.parts.length > 1 ? record : { ...record, file: undefined });
  return [
    `Drafted from ${rows.read} ${rows.read === 1 ? 'row' : 'rows'}, of which it rejects ${rows.rejected || 'none'}.`,
    ...(record ? [`${malformed.count} malformed, such as ${place}: ${record.message}`] : []),
    ...(differ
      ? ['Detection is left on, since no one set of reading options states how this input is written.']
      : notes),
  ];
}

export async function draftContract(input: Input, options: InferOptions, host: Host): Promise<ContractDraft> {
  return withResources(async (resources) => {
    const parts = await partsOf(input, host, resources, options.signal);
    // A stream cannot be read three times.
    for (const part of parts.parts) if (part.size === undefined) await part.file();
    const inferred = await schemaOfParts(parts, options, host);
    const { format } = await detect(parts.parts[0], host, options.inputFormat);
    const { read: found, differ } = commonSettings(inferred.detected);
    const read = { ...found, ...readOptionsIn(options) };
    const delimiter = format === 'csv' || format === 'tsv' ? (read.delimiter ?? ',') : undefined;
    const policy: Policy = {
      ...(FORMATS[format].holdsText && !differ && { detect: false }),
      ...(Object.keys(read).length > 0 && { read }),
      ...(options.nullValues && { nullValues: options.nullValues }),
    };
    const fields = withoutOrigins(inferred.schema).fields;
    let columns = typed(await profiled(parts, tidied(fields), policy, host), format, delimiter);
    let report = await tried(parts, columns, policy, host);
    const misfits = columns.filter((column) => {
      const invalid = report.columns[pathOf(column)]?.invalid ?? 0;
      return column.profile && invalid > 0 && !areStrays(invalid, column.profile.values - invalid);
    });
    if (misfits.length > 0) {
      const why = (column: Drafted): string => `kept as text: ${report.columns[pathOf(column)].examples[0]?.message}`;
      columns = columns.map((column) => (misfits.includes(column) ? asText(column, why(column)) : column));
      report = await tried(parts, columns, policy, host);
    }
    return {
      remarks: remarksOf(report, parts, differ),
      policy,
      columns: columns.map((column) => annotated(column, report)),
    };
  });
}
