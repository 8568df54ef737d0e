import { isObject } from '../../errors/described.js';
import { SchemacastError } from '../../errors/error.js';
import { check, objectOf } from '../../errors/options.js';
import { listMessages } from '../../errors/problems.js';
import { asJson } from './defaults.js';
import { POLICY_KEYS } from './keys.js';
import type { ResolvedPolicy } from './policy.js';
import { DEFAULT_POLICY } from './policy.js';

const POLICY = objectOf(POLICY_KEYS);

/** Validates a policy, and states its defaults. */
export function resolvePolicy(input: unknown = {}): ResolvedPolicy {
  const messages: string[] = [];
  const stated = check(POLICY, input, { path: isObject(input) ? [] : ['policy'], messages }) as Partial<ResolvedPolicy>;
  if (messages.length > 0) throw new SchemacastError('INVALID_POLICY', listMessages('The policy has', messages));
  const columns = Object.entries(stated.columns ?? {}).map(([path, own]) => [
    path,
    {
      ...own,
      ...(own.default !== undefined && { default: asJson(own.default) }),
      ...(own.ifNull !== undefined && { ifNull: asJson(own.ifNull) }),
    },
  ]);
  const policy: ResolvedPolicy = { ...DEFAULT_POLICY, ...stated, columns: Object.fromEntries(columns) };
  if (!policy.strict) return policy;
  return { ...policy, extra: 'fail', missing: policy.missing === 'null' ? 'fail' : policy.missing };
}
