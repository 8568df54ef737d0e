// An earlier contract under the names that its fields have now, so that it can be compared with the later one.

import type { Contract } from '../contracts/contract.js';
import { locateColumns } from '../reconcile/policy/columns.js';
import { resolvePolicy } from '../reconcile/policy/resolve.js';
import { type Renames, withRenames } from '../sql/migration/renames.js';
import { tokenAt } from '../types/ddl/tokens.js';
import type { StructType } from '../types/model.js';
import { folded } from '../types/name-match.js';
import { formatPath, type Path, parsePath } from '../types/path.js';
import { quoteIfNeeded } from '../types/print.js';

type Renamer = (path: Path) => Path;

/** A condition with the new name of each column that it refers to. The name of a function is followed by a bracket. */
function renamedCondition(condition: string, rename: Renamer): string {
  let [result, copied] = ['', 0];
  let path: string[] = [];
  let followsDot = false;
  for (let token = tokenAt(condition, 0); token.kind !== 'end'; token = tokenAt(condition, token.end)) {
    if ((token.kind === 'word' || token.kind === 'name') && tokenAt(condition, token.end).text !== '(') {
      path = [...(followsDot ? path : []), token.text];
      const name = rename(path).at(-1) ?? token.text;
      if (name !== token.text)
        [result, copied] = [result + condition.slice(copied, token.start) + quoteIfNeeded(name), token.end];
    }
    followsDot = token.kind === 'mark' && token.text === '.';
  }
  return result + condition.slice(copied);
}

export function renamedContract(contract: Contract, later: StructType, renames: Renames): Contract {
  if (Object.keys(renames).length === 0) return contract;
  const schema = withRenames(contract.schema, later, renames);
  const names = new Map(Object.entries(renames).map(([path, name]) => [folded(path), name]));
  const rename: Renamer = (path) =>
    path.map((name, depth) => names.get(folded(formatPath(path.slice(0, depth + 1)))) ?? name);
  const column = (path: string): string => formatPath(rename(parsePath(path)));
  const condition = (text: string): string => renamedCondition(text, rename);
  const { checks, unique, unchecked } = contract.policy;
  const columns = Array.from(locateColumns(contract.schema, resolvePolicy(contract.policy)), ([path, own]) => [
    column(path),
    own,
  ]);
  const renamedChecks = Object.entries(checks ?? {}).map(([name, check]) => [
    name,
    typeof check === 'string' ? condition(check) : { ...check, condition: condition(check.condition) },
  ]);
  const policy = {
    ...contract.policy,
    columns: Object.fromEntries(columns),
    checks: checks && Object.fromEntries(renamedChecks),
    unique: unique?.map((key) =>
      'columns' in key
        ? { ...key, columns: key.columns.map(column), where: key.where && condition(key.where) }
        : key.map(column),
    ),
    unchecked: unchecked?.map((rule) => ({ ...rule, column: rule.column && column(rule.column) })),
  };
  return { ...contract, schema, policy };
}
