// A Delta table as a contract: its schema, with its constraints as checks and its defaults.

import type { Contract } from '../../contracts/contract.js';
import { printable } from '../../errors/quote.js';
import type { UncheckedRule } from '../../reconcile/policy/rules.js';
import type { Json } from '../../types/model.js';
import { formatPath } from '../../types/path.js';
import { asDefault, checksOf, constantOf, defaultOf, isVolatile, obstacleTo } from './checks.js';
import { definitionOf, expressionOf } from './definition.js';
import type { Snapshot } from './log/snapshot.js';
import { declaredSchema, storedSchema, withoutInternals } from './schema.js';

export function deltaContract(snapshot: Snapshot): Contract {
  const stored = storedSchema(snapshot);
  const declared = declaredSchema(stored);
  const schema = withoutInternals(declared);
  const now = new Date();

  const checks: [string, string][] = [];
  const unchecked: UncheckedRule[] = [];
  for (const { name, condition, isLate } of checksOf(snapshot, schema, now)) {
    const reason = isLate
      ? 'It reads an identity column, which gets its value only in a load.'
      : obstacleTo(condition, schema, 'UTC');
    if (reason === undefined) checks.push([name, condition]);
    else unchecked.push({ rule: name, reason });
  }

  const columns: [string, { default: Json }][] = [];
  const notes: string[] = [];
  for (const field of declared.fields) {
    const [stated, expression] = [expressionOf(field, 'default') ?? '', defaultOf(field, now)];
    if (expression === undefined || isVolatile(stated)) continue;
    const constant = constantOf(expression, field.dataType, 'UTC');
    // A time without its zone takes that of the load, so it is left to the load.
    const needsZone =
      constant && asDefault(constantOf(expression, field.dataType, '+12:00') ?? constant) !== asDefault(constant);
    if (!constant) notes.push(printable(`Column ${field.name}: its default, ${stated}, cannot be worked out.`));
    else if (field.dataType.kind !== 'timestamp' || !needsZone)
      columns.push([formatPath([field.name]), { default: asDefault(constant) }]);
  }

  const policy = {
    ...(columns.length > 0 && { columns: Object.fromEntries(columns) }),
    ...(checks.length > 0 && { checks: Object.fromEntries(checks) }),
    ...(unchecked.length > 0 && { unchecked }),
  };
  return { schema, policy, table: definitionOf(snapshot, stored), ...(notes.length > 0 && { notes }) };
}
