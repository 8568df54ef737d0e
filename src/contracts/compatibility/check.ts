import { described } from '../../errors/described.js';
import { SchemacastError } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { printable } from '../../errors/quote.js';
import { type Change, diff } from '../../schemas/diff.js';
import type { SchemaLike } from '../../types/parse.js';
import { asContract, type Contract } from '../contract.js';
import { additiveBreaksOf } from './additive.js';
import { type Break, breaksOf } from './breaks.js';
import { ruledContract } from './constraints.js';
import { type PossibleRename, possibleRenames } from './renames.js';
import { ruleBreaksOf } from './rule-breaks.js';

const LEVELS = [
  'backward',
  'forward',
  'full',
  'backward_transitive',
  'forward_transitive',
  'full_transitive',
  'additive',
  'additive_transitive',
] as const;

/**
 * `backward`: the next schema reads earlier data. `forward`: the earlier schema reads new data. `full`: both. `additive`:
 * backward, and the SQL that reads a table still works.
 */
export type CompatibilityLevel = (typeof LEVELS)[number];
type Direction = 'backward' | 'forward';

export interface BreakingChange extends Omit<Break, 'reason' | 'makeRow' | 'subject'> {
  /** A whole row of the data's schema that holds the witness. */
  readonly row: Readonly<Record<string, unknown>>;
  readonly direction: Direction;
  /** The position, in the list of earlier versions, of the one that it breaks with. */
  readonly version: number;
  /** What breaks, and what to do. */
  readonly message: string;
}

export interface Compatibility {
  readonly compatible: boolean;
  readonly level: CompatibilityLevel;
  readonly breaking: readonly BreakingChange[];
  /** All that differs from the latest earlier version. */
  readonly changes: readonly Change[];
  /** A dropped and an added field that may be one. They count as dropped and added all the same. */
  readonly possibleRenames: readonly PossibleRename[];
}

const CURES: Readonly<Record<Direction, Readonly<Record<Break['kind'], string>>>> = {
  backward: {
    type: 'Keep the earlier type, or choose one that holds all its values.',
    nullability: 'Leave it nullable.',
    required: 'Make the new field nullable, or give it a default in the contract.',
    name: 'Give each a name of its own.',
    rule: 'Keep the earlier rule, or let the new one only warn until the data meets it.',
  },
  forward: {
    type: 'Keep the earlier type, or upgrade the consumers first.',
    nullability: 'Leave it NOT NULL, or upgrade the consumers first.',
    required: 'Keep the field, or have the consumers stop requiring it first.',
    name: 'Give each a name of its own.',
    rule: 'Keep the earlier rule, or upgrade the consumers first.',
  },
};

/** As in `is backward compatible` and `is fully compatible with every version`. */
export function levelInWords(level: CompatibilityLevel): string {
  const [direction, transitive] = level.split('_');
  if (direction === 'additive') return `additive${transitive ? ' to every version' : ''}`;
  return `${direction === 'full' ? 'fully' : direction} compatible${transitive ? ' with every version' : ''}`;
}

export function levelOf(given: unknown): CompatibilityLevel {
  const spelled = String(given)
    .toLowerCase()
    .replace(/[- ]?transitive$/, '_transitive')
    .replace('__', '_');
  const level = LEVELS.find((known) => known === spelled);
  if (level) return level;
  const cure = didYouMean(spelled, LEVELS) || ` The levels are ${LEVELS.join(', ')}.`;
  throw new SchemacastError('INVALID_ARGUMENT', `${described(given)} is not a level of compatibility.${cure}`);
}

/**
 * Whether a schema can follow earlier ones, in the words of schema registries. `earlier` is one version, or a list with
 * the oldest first; a level that is not transitive looks at the last alone.
 *
 * @example
 * checkCompatibility('id BIGINT', 'id INT', 'backward').breaking[0].witness; // 2147483648n
 */
export function checkCompatibility(
  earlier: SchemaLike | Contract | readonly (SchemaLike | Contract)[],
  next: SchemaLike | Contract,
  level: CompatibilityLevel | Uppercase<CompatibilityLevel> = 'backward',
): Compatibility {
  const wanted = levelOf(level);
  const versions = [earlier].flat().map(asContract).map(ruledContract);
  const proposed = ruledContract(asContract(next));
  const isAdditive = wanted.startsWith('additive');
  const directions = (['backward', 'forward'] as const).filter(
    (direction) => (isAdditive ? 'backward' : wanted).startsWith(direction) || wanted.startsWith('full'),
  );
  const compared = [...versions.entries()].slice(wanted.endsWith('transitive') ? 0 : -1);
  const ofData = compared.flatMap(([version, contract]) =>
    directions.flatMap((direction) => {
      const [writer, reader] = direction === 'backward' ? [contract, proposed] : [proposed, contract];
      const name = versions.length > 1 ? `version ${version + 1}` : 'the earlier schema';
      const cause =
        direction === 'backward'
          ? `the new schema cannot read the data of ${name}`
          : `${name} cannot read the new data`;
      return [...breaksOf(writer.schema, reader.schema, reader.policy), ...ruleBreaksOf(writer, reader)].map(
        ({ reason, makeRow, subject = 'column', ...found }): BreakingChange => {
          const message = printable(`${subject} ${found.path}: ${cause}. ${reason} ${CURES[direction][found.kind]}`);
          // A row for each break of a wide schema would cost the square of its width, so it is made when it is read.
          return {
            ...found,
            direction,
            version,
            message,
            get row() {
              return makeRow();
            },
          };
        },
      );
    }),
  );
  const ofQueries = isAdditive
    ? compared.flatMap(([version, { schema }]) => additiveBreaksOf(schema, diff(schema, proposed.schema), version))
    : [];
  // A type that cannot hold the earlier values is told once, with its witness.
  const keyOf = ({ version, kind, path }: BreakingChange): string => `${version} ${kind} ${path}`;
  const told = new Set(ofData.map(keyOf));
  const breaking = [...ofData, ...ofQueries.filter((each) => !told.has(keyOf(each)))];
  const changes = diff((versions.at(-1) ?? proposed).schema, proposed.schema);
  return {
    compatible: breaking.length === 0,
    level: wanted,
    breaking,
    changes,
    possibleRenames: possibleRenames(changes),
  };
}
