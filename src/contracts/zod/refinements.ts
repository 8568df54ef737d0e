// A contract's rules as refinements of zod schemas. The engine judges each value, so both give one answer.

import type * as z from 'zod';
import type { Batch } from '../../columns/column.js';
import { batchOfRows } from '../../columns/rows-in.js';
import { SchemacastError } from '../../errors/error.js';
import { compileCheck } from '../../reconcile/rules/enforce.js';
import type { ConditionRule } from '../../reconcile/rules/rule.js';
import { batchLevel } from '../../reconcile/run/findings.js';
import type { StructType } from '../../types/model.js';

/** Adds an issue for each rule that a value breaks. `rowOf` makes the value a row of `type`, on which the rules are stated. */
export function refined(
  schema: z.ZodType,
  rules: readonly ConditionRule[],
  type: StructType,
  rowOf: (value: unknown) => unknown,
): z.ZodType {
  const enforced = rules.filter(({ outcome }) => outcome !== 'warn');
  if (enforced.length === 0) return schema;
  const checks = enforced.map(compileCheck);
  return schema.superRefine((value, context) => {
    let batch: Batch;
    try {
      batch = batchOfRows([rowOf(value)], type, { timeZone: enforced[0].timeZone });
    } catch (error) {
      // A value that is not of its type has an issue already.
      if (error instanceof SchemacastError) return;
      throw error;
    }
    const level = batchLevel(1);
    for (const check of checks) check(batch, level);
    for (const finding of level.findings)
      if (finding.kind === 'broken')
        context.addIssue({
          code: 'custom',
          message: finding.explain([0])[0].message,
          params: { rule: finding.rule.rule },
        });
  });
}
