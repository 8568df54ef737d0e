// Files that are made from the code. `npx vitest run --update` rewrites them.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { program } from '../../src/cli/program.js';
import { CONTRACT } from '../../src/dialects/native.js';
import { COLUMN_KEYS, POLICY_KEYS } from '../../src/reconcile/policy/keys.js';
import { SQL_REFUSALS } from '../../src/sql/refusals.js';
import { root } from '../support/command.js';
import { ENTRIES, publicNames, publicSignatures } from '../support/public-api.js';

test("the contracts' JSON Schema is that of their validation", async () => {
  const schema = {
    title: 'A schemacast contract',
    $schema: 'http://json-schema.org/draft-07/schema#',
    ...CONTRACT.jsonSchema,
  };
  expect(schema).toMatchObject({ required: ['schema'], additionalProperties: false });
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot('../../contract.schema.json');
});

/** Holds the part of a page between `<!-- generated: NAME -->` and `<!-- end -->` to its source. */
async function expectSections(page, sections) {
  const text = readFileSync(join(root, page), 'utf8');
  for (const name of Object.keys(sections)) expect(text).toContain(`<!-- generated: ${name} -->`);
  const filled = text.replace(/(<!-- generated: (.+) -->\n)[\s\S]*?(?=<!-- end -->)/g, (whole, mark, name) =>
    name in sections ? `${mark}\n${sections[name].join('\n')}\n\n` : whole,
  );
  await expect(filled).toMatchFileSnapshot(join(root, page));
}

function keyTable(keys) {
  const rows = Object.entries(keys).map(
    ([key, { choices, meaning }]) =>
      `| \`${key}\` | ${choices?.map((word) => `\`${word}\``).join(', ') ?? ''} | ${meaning.replaceAll('|', '\\|')} |`,
  );
  return ['| Key | Choices, default first | Meaning |', '|---|---|---|', ...rows];
}

test("the manual's tables of keys are those of the policy", () =>
  expectSections('docs/reference/policy.md', {
    'policy keys': keyTable(POLICY_KEYS),
    'column keys': keyTable(COLUMN_KEYS),
  }));

test("the manual's list of what SQL refuses is that of the compiler", () =>
  expectSections('docs/guides/spark.md', { refusals: Object.values(SQL_REFUSALS).map((refusal) => `- ${refusal}`) }));

function helpOf(command) {
  let text = '';
  command.configureOutput({
    writeOut: (part) => (text += part),
    getOutHelpWidth: () => 110,
    getOutHasColors: () => false,
  });
  command.outputHelp();
  return text;
}

test("the command's page is its help, and every command has an example", async () => {
  const { commands } = program();
  for (const command of commands) expect(helpOf(command)).toContain(`Example:\n  schemacast ${command.name()} `);

  const cell = (text) => text.replaceAll('|', '\\|').replaceAll('<', '&lt;');
  const table = (options) =>
    [
      '| Flag | Meaning |\n|---|---|',
      ...options.map(
        ({ flags, description, argChoices }) =>
          `| \`${flags}\` | ${cell(description)}${argChoices ? `: \`${argChoices.join('`, `')}\`` : ''} |`,
      ),
    ].join('\n');
  const groups = new Map();
  const sections = commands.map((command) => {
    const headings = [...new Set(command.options.flatMap(({ helpGroupHeading }) => helpGroupHeading ?? []))];
    for (const heading of headings)
      groups.set(
        heading,
        command.options.filter(({ helpGroupHeading }) => helpGroupHeading === heading),
      );
    const names = headings.map((heading) => heading.replace(/ \(.*/, ''));
    return [
      `## ${command.name()}`,
      `${command.description().replace(/^./, (first) => first.toUpperCase())}.`,
      `\`\`\`sh\n${helpOf(command).split('Example:\n')[1].replace(/^ +/gm, '')}\`\`\``,
      table(command.options.filter(({ helpGroupHeading }) => !helpGroupHeading)),
      ...(names.length > 0 ? [`It also takes the flags under ${names.join(', ')}.`] : []),
    ].join('\n\n');
  });
  const page = [
    '# The command',
    '<!-- Generated from src/cli/program.ts by test/package/generated.test.ts. -->',
    'An input is [a file, a folder of parts or `-`](files.md). A schema is DDL text, or a file: DDL, Spark JSON, a\n[contract](policy.md#contracts), [another dialect](dialects.md), or data to take the schema from. When standard output holds data or\nJSON, all that is meant for people goes to standard error. Colours respect `NO_COLOR`.',
    'This page describes every flag, where `--help` only names the rare ones. For a regular job, state the reading and policy\nflags in the contract instead.',
    '| Exit code | Meaning |\n|---|---|\n| 0 | Done |\n| 1 | The data or the schema does not conform |\n| 2 | Bad usage, or a file that cannot be read or written |',
    ...sections,
    ...Array.from(groups, ([heading, options]) => `## ${heading.slice(0, -1)}\n\n${table(options)}`),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../../docs/reference/command.md');
});

test('a change to the public API shows in its snapshot, signatures included', async () => {
  const signatures = publicSignatures();
  expect(signatures).toContainEqual(expect.stringMatching(/^interface ColumnReport \{ readonly invalid: number;/));
  await expect(`${[...publicNames(), '', ...signatures].join('\n')}\n`).toMatchFileSnapshot('public-api.txt');
});

test('the manual describes every exported value', () => {
  const manual = readdirSync(join(root, 'docs'), { recursive: true })
    .filter((page) => page.endsWith('.md'))
    .map((page) => readFileSync(join(root, 'docs', page), 'utf8'));
  const words = new Set(manual.join(' ').match(/\w+/g));
  for (const [, , values] of ENTRIES) expect(Object.keys(values).filter((name) => !words.has(name))).toEqual([]);
});

test('the page of errors lists the codes that the source raises, and no others', () => {
  const files = ['src', 'spark'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((file) => join(root, folder, file)),
  );
  const source = files
    .filter((file) => /\.(ts|py)$/.test(file) && !file.endsWith('codes.ts'))
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n');
  const raised = readFileSync(join(root, 'src/errors/codes.ts'), 'utf8').match(/(?<=')[A-Z][A-Z_\d]+(?=')/g);
  const listed = readFileSync(join(root, 'docs/reference/errors.md'), 'utf8').match(
    /(?<=^\| [^|]*`)[A-Z][A-Z_\d]+(?=`)/gm,
  );
  expect([...new Set(raised)].filter((code) => !listed.includes(code))).toEqual([]);
  expect(listed.filter((code) => !source.includes(code))).toEqual([]);
});
