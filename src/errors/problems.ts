import { type Problem, SchemacastError } from './error.js';

/** A message lists no more faults than this, so a costly suggestion is not worth making for the rest. */
export const MOST_LISTED = 20;

/** One message for several faults, under a heading such as `The policy has`. */
export function listMessages(heading: string, messages: readonly string[]): string {
  if (messages.length === 1) return messages[0];
  const more = messages.length > MOST_LISTED ? [`and ${messages.length - MOST_LISTED} more`] : [];
  const lines = [...messages.slice(0, MOST_LISTED), ...more].map((message) => `  - ${message}`);
  return [`${heading} ${messages.length} problems:`, ...lines].join('\n');
}

/** The error for a schema that does not conform. It has the first problem's code and path, and lists them all. */
export function problemsError(heading: string, problems: readonly Problem[]): SchemacastError {
  const [{ code, path }] = problems;
  const messages = problems.map(({ message }) => message);
  return new SchemacastError(code, listMessages(heading, messages), { ...(path !== undefined && { path }), problems });
}

/** The lines of the groups that have any, with a blank line between groups. */
export function sections(...groups: readonly (readonly string[])[]): string[] {
  return groups.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : [])).slice(1);
}
