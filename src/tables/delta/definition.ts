// What a Delta table states beside its schema: partitions, constraints, properties, and columns that fill themselves.

import type { IdentityColumn, TableConstraint, TableDefinition } from '../../contracts/table.js';
import { fieldsWithin } from '../../reconcile/policy/columns.js';
import type { StructField, StructType } from '../../types/model.js';
import { formatPath, type Path } from '../../types/path.js';
import { LOG_FOLDER, pathIn } from './location.js';
import { damagedTable } from './log/actions.js';
import { longOf } from './log/exact-json.js';
import type { Snapshot } from './log/snapshot.js';
import { mappingModeOf, type TableState } from './protocol.js';
import { KEYS, physicalName } from './schema.js';

export const CONSTRAINT_PREFIX = 'delta.constraints.';

/** A member of some JSON text that the log holds. */
function memberOf(state: TableState, json: unknown, what: string, pick: (parsed: never) => unknown): unknown {
  try {
    const member = pick(JSON.parse(String(json)) as never);
    if (member !== undefined) return member;
  } catch {}
  throw damagedTable(pathIn(state.table, LOG_FOLDER), `${what} cannot be read`);
}

/** The CHECK constraints and the invariants, each of which must be true, and not null, of every row. */
export function constraintsOf(state: TableState, stored: StructType): [name: string, condition: string][] {
  const checks = Object.entries(state.metadata.configuration ?? {})
    .filter(([key]) => key.toLowerCase().startsWith(CONSTRAINT_PREFIX))
    .map(([key, condition]): [string, string] => [key.slice(CONSTRAINT_PREFIX.length), condition]);
  for (const [path, { metadata }] of fieldsWithin(stored)) {
    if (metadata[KEYS.invariant] === undefined) continue;
    const what = `the invariant of ${formatPath(path)}`;
    const pick = ({ expression }: { expression: { expression: string } }): string => expression.expression;
    checks.push([`${path.join('_')}_invariant`, String(memberOf(state, metadata[KEYS.invariant], what, pick))]);
  }
  return checks;
}

export function expressionOf({ metadata }: StructField, key: 'generated' | 'default'): string | undefined {
  const expression = metadata[KEYS[key]];
  return typeof expression === 'string' ? expression : undefined;
}

export function identityOf({ metadata }: StructField): IdentityColumn | undefined {
  const [start, step] = [longOf(metadata[KEYS.identityStart]), longOf(metadata[KEYS.identityStep])];
  if (start === undefined || !step) return undefined;
  return { always: metadata[KEYS.identityExplicit] !== true, start: String(start), step: String(step) };
}

/** The paths of the columns of CLUSTER BY, under their logical names. */
export function clusteringOf(snapshot: Snapshot, stored: StructType): Path[] {
  const domain = snapshot.domains.get('delta.clustering');
  if (!domain) return [];
  const pick = ({ clusteringColumns }: { clusteringColumns: (string | string[])[] }): string[][] =>
    clusteringColumns.map((column) => [column].flat());
  const isMapped = mappingModeOf(snapshot) !== 'none';
  return (memberOf(snapshot, domain.configuration, 'its clustering', pick) as string[][]).map((names) => {
    let { fields } = stored;
    return names.map((name) => {
      const field = fields.find((candidate) => physicalName(candidate, isMapped) === name);
      fields = field?.dataType.kind === 'struct' ? field.dataType.fields : [];
      return field?.name ?? name;
    });
  });
}

export function definitionOf(snapshot: Snapshot, stored: StructType): TableDefinition {
  const { description, configuration, partitionColumns } = snapshot.metadata;
  const { minReaderVersion, minWriterVersion, writerFeatures } = snapshot.protocol;
  const byColumn = <Value>(pick: (field: StructField) => Value | undefined): Record<string, Value> =>
    Object.fromEntries(
      stored.fields.map((field) => [formatPath([field.name]), pick(field)]).filter(([, value]) => value !== undefined),
    );
  const definition: TableDefinition = {
    provider: 'delta',
    location: snapshot.table.path,
    comment: description ?? '',
    // The protocol is among them, as in SHOW TBLPROPERTIES.
    properties: Object.fromEntries([
      ...Object.entries(configuration ?? {}).filter(([key]) => !key.toLowerCase().startsWith(CONSTRAINT_PREFIX)),
      ...(writerFeatures ?? []).map((feature) => [`delta.feature.${feature}`, 'supported']),
      ['delta.minReaderVersion', String(minReaderVersion)],
      ['delta.minWriterVersion', String(minWriterVersion)],
    ]),
    partitions: partitionColumns.map((name) => ({ transform: 'identity', column: formatPath([name]) })),
    clustering: clusteringOf(snapshot, stored).map((path) => formatPath(path)),
    // An invariant has no name by which SQL could drop it.
    constraints: constraintsOf(snapshot, stored).map(([name, condition]): TableConstraint => {
      const isNamed = Object.keys(configuration ?? {}).some((key) => key.slice(CONSTRAINT_PREFIX.length) === name);
      return { kind: 'check', ...(isNamed && { name }), condition };
    }),
    generated: byColumn((field) => expressionOf(field, 'generated')),
    identity: byColumn(identityOf),
    defaults: byColumn((field) => expressionOf(field, 'default')),
  };
  return Object.fromEntries(Object.entries(definition).filter(([, value]) => Object.keys(value).length > 0));
}
