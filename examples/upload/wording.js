// schemacast's messages are written for whoever owns the contract. A customer can change only their file, so findings are
// put into their terms here, by their codes.

const LARGEST = { byte: 127, short: 32_767, integer: 2_147_483_647 };

/** The counts of a column's report, in words. */
const CHANGES = {
  lost: 'rounded or cut',
  nulled: 'invalid, and left empty',
  markedNull: 'read as empty',
  replaced: 'filled in where they were empty',
  filled: 'filled in, since the file lacks this column',
  dropped: 'left out, since this column is not used',
};

export const counted = (count, noun) => `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`;
const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);

function typeInWords({ kind, length, scale }) {
  if (kind in LARGEST) return `a whole number up to ${LARGEST[kind].toLocaleString()}`;
  if (kind === 'long') return 'a whole number of at most 18 digits';
  if (kind === 'decimal') return `a number with ${counted(scale, 'decimal')}`;
  if (kind === 'float' || kind === 'double') return 'a number';
  if (kind === 'boolean') return 'yes or no';
  if (kind === 'date') return 'a date';
  if (kind.startsWith('timestamp')) return 'a date and time';
  return length === undefined ? 'text' : `text of at most ${counted(length, 'character')}`;
}

/** Advice about options, which is always in backticks, is of no use to a customer. */
export function withoutAdvice(message) {
  const sentences = message.split(/(?<=\.)\s+/);
  return sentences.filter((sentence, at) => at === 0 || !sentence.includes('`')).join(' ');
}

export function wordingFor({ schema, policy }) {
  const columns = new Map(
    schema.fields.map(({ name, dataType, nullable }) => {
      const { from = capitalized(name.replaceAll('_', ' ')), default: fallback } = policy.columns?.[name] ?? {};
      return [name, { heading: [from].flat()[0], dataType, isRequired: !nullable && fallback === undefined }];
    }),
  );
  const headingOf = (name) => columns.get(name)?.heading ?? name ?? 'Whole row';

  /** Of one bad value, or of a problem with the whole file. */
  function explained({ code, message, path, column = path }) {
    const { dataType } = columns.get(column) ?? {};
    if (!dataType) return withoutAdvice(message);
    switch (code.split('.')[0]) {
      case 'UNRESOLVED_COLUMN':
        return `The column "${headingOf(column)}" is missing.`;
      case 'NOT_NULL_ASSERT_VIOLATION':
        return 'A value is required.';
      case 'CAST_INVALID_INPUT':
      case 'CANNOT_PARSE_TIMESTAMP':
      case 'EXCEED_LIMIT_LENGTH':
        return `It must be ${typeInWords(dataType)}.`;
      case 'CAST_OVERFLOW':
      case 'NUMERIC_VALUE_OUT_OF_RANGE':
        return 'It is too large.';
      default:
        return withoutAdvice(message);
    }
  }

  return {
    headingOf,
    explained,
    expected: Array.from(columns.values(), ({ heading, dataType, isRequired }) => [
      heading,
      capitalized(typeInWords(dataType)),
      isRequired ? 'Yes' : 'No',
    ]),
    changesIn: (report) =>
      Object.entries(report.columns).flatMap(([name, counts]) =>
        Object.entries(CHANGES)
          .filter(([key]) => counts[key] > 0)
          .map(([key, words]) => `${headingOf(name)}: ${counted(counts[key], 'value')} ${words}.`),
      ),
  };
}
