import { parseContract, reconcile, toDDL } from '../../src/index.js';
import { errorOf } from '../support/errors.js';

const textOf = (given) => (typeof given === 'string' ? given : JSON.stringify(given));

export const contractOf = (given, options) => parseContract(textOf(given), options);
export const ddlOf = (given, options) => toDDL(contractOf(given, options).schema);
export const refusalOf = (given, options) => errorOf(() => contractOf(given, options)).message;
export const uncheckedOf = ({ policy }) =>
  (policy.unchecked ?? []).map(({ rule, column }) => (column ? `${column}: ${rule}` : rule));

/** The values of column `v` that a contract lets through. */
export function keptOf({ schema, policy }, values) {
  const { rejects } = reconcile(
    values.map((v) => ({ v })),
    schema,
    { ...policy, onInvalid: 'reject' },
  );
  return values.filter((_, index) => !rejects.some(({ row }) => row === index + 1));
}
