import { printable } from '../errors/quote.js';
import { typeText } from '../reconcile/plan/describe.js';
import type { Change } from '../schemas/diff.js';
import { catalogString } from '../types/catalog-string.js';
import type { PossibleRename } from './compatibility/renames.js';

export const signOf = ({ kind }: Change): string => (kind === 'added' ? '+' : kind === 'removed' ? '-' : '~');

/** What changed, without the place. */
export function changeText(change: Change): string {
  switch (change.kind) {
    case 'added':
      return `added, ${typeText(change.target)}`;
    case 'removed':
      return `removed, ${typeText(change.source)}`;
    case 'type':
      return `${catalogString(change.source.dataType)} -> ${catalogString(change.target.dataType)}`;
    case 'nullability':
      return change.target.nullable ? 'not null -> nullable' : 'nullable -> not null';
    case 'name':
      return `was named ${change.source.name}`;
    case 'position':
      return 'moved';
    case 'metadata':
      return `metadata ${JSON.stringify(change.source.metadata)} -> ${JSON.stringify(change.target.metadata)}`;
  }
}

export const changeLine = (change: Change): string =>
  printable(`${signOf(change)} ${change.path}: ${changeText(change)}`);

export function renameLine({ from, to }: PossibleRename): string {
  return printable(`Was ${from} renamed to ${to}? Columns are matched by name, so its values would not carry over.`);
}
