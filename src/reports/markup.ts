// Markdown and JUnit XML in which users' names and values stay text.

import { printable } from '../errors/quote.js';

export type ReportFormat = 'text' | 'json' | 'markdown' | 'junit';

export interface TestCase {
  readonly name: string;
  readonly failure?: { readonly message: string; readonly details?: readonly string[] };
  /** Why it was not run. */
  readonly skipped?: string;
}

/** Text that no markdown renderer takes for markup, a link or a mention. */
export function markdownText(text: string): string {
  return printable(text)
    .replace(/[&<>]/g, (char) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[char] ?? char)
    .replace(/[\\`*_[\]|~#$!]|(?<=^\d+)[.)]|^[-+]|:(?=\/\/)|(?<=www)\./g, '\\$&')
    .replaceAll('@', '@<!---->');
}

/** A cell may be several lines. No rows make no table. */
export function markdownTable(
  header: readonly string[],
  rows: readonly (readonly (string | readonly string[])[])[],
): string[] {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const body = rows.map((row) => line(row.map((cell) => [cell].flat().map(markdownText).join('<br>'))));
  return rows.length === 0 ? [] : [line(header), line(header.map(() => '---')), ...body];
}

function xmlText(text: string): string {
  return printable(text)
    .replace(/[\ufffe\uffff]|\p{Surrogate}/gu, '\ufffd')
    .replace(/[&<>"]/g, (char) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' })[char] ?? char);
}

export function junit(suite: string, cases: readonly TestCase[]): string[] {
  const skips = cases.filter(({ failure, skipped }) => !failure && skipped !== undefined).length;
  const totals = `tests="${cases.length}" failures="${cases.filter(({ failure }) => failure).length}"${skips > 0 ? ` skipped="${skips}"` : ''}`;
  const lines = cases.flatMap(({ name, failure, skipped }) => {
    const opening = `    <testcase classname="${xmlText(suite)}" name="${xmlText(name)}"`;
    if (!failure && skipped !== undefined)
      return [`${opening}>`, `      <skipped message="${xmlText(skipped)}"/>`, '    </testcase>'];
    if (!failure) return [`${opening}/>`];
    const details = (failure.details ?? []).map(xmlText).join('\n');
    return [
      `${opening}>`,
      `      <failure message="${xmlText(failure.message)}">${details}</failure>`,
      '    </testcase>',
    ];
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite name="${xmlText(suite)}" ${totals}>`,
    ...lines,
    '  </testsuite>',
    '</testsuites>',
  ];
}
