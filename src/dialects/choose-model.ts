// Picks one of the tables that a file describes.

import { optionName } from '../errors/advice.js';
import { SchemacastError } from '../errors/error.js';
import { didYouMean } from '../errors/nearest.js';
import { printable } from '../errors/quote.js';
import type { Model } from './models.js';

const MOST_NAMES_SHOWN = 40;

function namesOf(models: readonly Model[]): string {
  const shown = models.slice(0, MOST_NAMES_SHOWN).flatMap(({ names }) => names.slice(0, 1));
  return shown.join(', ') + (models.length > shown.length ? ` and ${models.length - shown.length} more` : '');
}

function candidatesFor<Each extends Model>(models: readonly Each[], wanted: string | undefined): readonly Each[] {
  if (wanted !== undefined) {
    const own = models.filter(({ names }) => names[0] === wanted);
    return own.length > 0 ? own : models.filter(({ names }) => names.includes(wanted));
  }
  const preferred = [models.filter(({ isDefault }) => isDefault), models.filter(({ role }) => !role), models];
  return preferred.find((group) => group.length > 0) ?? [];
}

export function chooseModel<Each extends Model>(models: readonly Each[], wanted: string | undefined): Each {
  if (models.length === 0)
    throw new SchemacastError('INVALID_CONTRACT', 'The contract describes no table. Add one, with its columns.');
  const found = candidatesFor(models, wanted);
  // One option serves both sides of a diff or a migration, of which only one may name its tables.
  if (found.length === 0 && models.length === 1 && models[0].names.length === 0) return models[0];
  if (found.length === 1) return found[0];
  const known = models.flatMap(({ names }) => names);
  const cause =
    found.length > 1
      ? `The contract has ${found.length} models.`
      : `The contract has no model ${wanted}.${didYouMean(wanted ?? '', known)}`;
  const choices = namesOf(found.length > 1 ? found : models);
  throw new SchemacastError(
    'INVALID_CONTRACT',
    printable(`${cause} Choose one with ${optionName('model')}: ${choices}.`),
  );
}
