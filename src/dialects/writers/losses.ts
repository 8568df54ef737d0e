// What a dialect did not hold, found by reading back what was written. No writer has to know its own limits, so none can
// forget one.

import type { Contract } from '../../contracts/contract.js';
import { printable } from '../../errors/quote.js';
import { locateColumns } from '../../reconcile/policy/columns.js';
import { DEFAULT_POLICY, type ResolvedPolicy } from '../../reconcile/policy/policy.js';
import { resolvePolicy } from '../../reconcile/policy/resolve.js';
import { type Change, diff } from '../../schemas/diff.js';
import { catalogString } from '../../types/catalog-string.js';
import type { StructType } from '../../types/model.js';
import { parsePath } from '../../types/path.js';
import { ContractDraft } from '../rules/draft.js';

function lossIn(change: Change): string {
  switch (change.kind) {
    case 'type':
      return `${catalogString(change.source.dataType)} becomes ${catalogString(change.target.dataType)}.`;
    case 'nullability':
      return change.target.nullable ? 'NOT NULL is lost.' : 'it can no longer be null.';
    case 'name':
      return `its name becomes ${change.target.name}.`;
    case 'metadata': {
      const keys = Object.keys(change.source.metadata).filter(
        (key) => change.source.metadata[key] !== change.target.metadata[key],
      );
      return `its ${keys.join() === 'comment' ? 'comment' : 'metadata'} is not kept as it is.`;
    }
    case 'position':
      return 'its place among the columns is not kept.';
    default:
      return `it is ${change.kind}.`;
  }
}

/** A number and its text are the same value to a rule. */
const isSame = (left: unknown, right: unknown): boolean =>
  [left, right]
    .map((value) => JSON.stringify(value, (_key, each) => (typeof each === 'number' ? String(each) : each)))
    .every((text, _index, [first]) => text === first);

/** The keys of a policy, other than its columns', that did not come back. A check is known by its name. */
function lostKeys(policy: ResolvedPolicy, back: ResolvedPolicy): string[] {
  return Object.entries(policy).flatMap(([key, value]) => {
    if (key === 'checks')
      return Object.keys(value)
        .filter((name) => !isSame(value[name], back.checks?.[name]))
        .map((name) => `checks.${name}`);
    return key === 'columns' || isSame(value, Reflect.get(DEFAULT_POLICY, key)) || isSame(value, Reflect.get(back, key))
      ? []
      : [key];
  });
}

function tableLosses({ table = {} }: Contract, back: Contract): string[] {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || (typeof value === 'object' && Object.keys(value as object).length === 0);
  return Object.entries(table).flatMap(([key, value]) =>
    key === 'name' || isEmpty(value) || isSame(value, Reflect.get(back.table ?? {}, key)) ? [] : key,
  );
}

const hasSameNames = (schema: StructType, back: StructType): boolean =>
  !diff(schema, back, { match: 'exact' }).some(({ kind }) => kind === 'added');

/** One sentence for each way in which `back` is less than `contract`. */
export function lossesBetween(contract: Contract, back: Contract): readonly string[] {
  // The draft serves to give columns with the same loss one sentence.
  const losses = new ContractDraft();
  const changes = diff(contract.schema, back.schema, {
    match: hasSameNames(contract.schema, back.schema) ? 'exact' : 'position',
  });
  for (const change of changes) losses.note(parsePath(change.from), lossIn(change));
  const [policy, backPolicy] = [contract, back].map((each) => resolvePolicy(each.policy));
  const kept = locateColumns(back.schema, backPolicy);
  for (const [path, settings] of locateColumns(contract.schema, policy)) {
    const lost = Object.entries(settings).filter(
      ([key, value]) => !isSame(value, Reflect.get(kept.get(path) ?? {}, key)),
    );
    if (lost.length > 0)
      losses.note(parsePath(path), `${lost.map(([key]) => `\`${key}\``).join(', ')} would not be read back.`);
  }
  const [keys, parts] = [lostKeys(policy, backPolicy), tableLosses(contract, back)];
  if (keys.length > 0)
    losses.note([], printable(`These keys of the policy would not be read back: ${keys.join(', ')}.`));
  if (parts.length > 0) losses.note([], `These facts about the table would not be read back: ${parts.join(', ')}.`);
  return losses.finish(back.schema).notes ?? [];
}
