// The public API, as names and as the declarations that the build gives for them.

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { program } from '../../src/cli/program.js';
import * as mainEntry from '../../src/index.js';
import * as nodeEntry from '../../src/node/index.js';
import * as sparkEntry from '../../src/spark/index.js';
import * as testingEntry from '../../src/testing/index.js';
import * as webEntry from '../../src/web/index.js';
import { root } from './command.js';

export const ENTRIES = [
  ['schemacast', 'index', mainEntry],
  ['schemacast/node', 'node/index', nodeEntry],
  ['schemacast/web', 'web/index', webEntry],
  ['schemacast/spark', 'spark/index', sparkEntry],
  ['schemacast/testing', 'testing/index', testingEntry],
];

const textOf = (file) => readFileSync(file, 'utf8').replace(/\/\*\*[\s\S]*?\*\//g, '');
const beside = (file, target) => join(dirname(file), target.replace(/\.js$/, '.d.ts'));

/** What a file imports or passes on by name: `[name here, file, name there, whether it is only a type]`. */
function linksOf(file, keyword) {
  const lists = textOf(file).matchAll(new RegExp(`^${keyword} (type )?\\{([^}]*)\\}(?: from '([^']+)')?`, 'gm'));
  return [...lists].flatMap(([, allTypes, names, target]) =>
    (names.match(/\w[\w ]*\w|\w/g) ?? []).map((item) => {
      const [there, here = there] = item.replace(/^type /, '').split(' as ');
      const source = target === undefined ? file : target.startsWith('.') ? beside(file, target) : undefined;
      return [here, source, there, Boolean(allTypes) || item.startsWith('type ')];
    }),
  );
}

/** Each top-level declaration of a file, with the name that it declares. */
function declarationsIn(file) {
  const statements = textOf(file).split(/\n(?=export |declare |interface |type |import )/);
  return statements.flatMap((statement) => {
    const name = /^\s*(?:export )?(?:declare )?(?:function|const|class|interface|type) (\w+)/.exec(statement)?.[1];
    return name
      ? [
          [
            name,
            statement
              .replace(/\s+/g, ' ')
              .trim()
              .replace(/^(export )?(declare )?/, ''),
          ],
        ]
      : [];
  });
}

function exportsOf(file) {
  const forwarded = [...textOf(file).matchAll(/^export \* from '(.+)'/gm)].flatMap(([, target]) =>
    exportsOf(beside(file, target)),
  );
  const own = [...textOf(file).matchAll(/^export (?:declare )?(function|const|class|interface|type) (\w+)/gm)];
  return [
    ...forwarded,
    ...linksOf(file, 'export'),
    ...own.map(([, sort, name]) => [name, file, name, sort === 'interface' || sort === 'type']),
  ];
}

const entryFile = (path) => join(root, `dist/${path}.d.ts`);

export function publicNames() {
  const lines = ENTRIES.flatMap(([entry, path, values]) => {
    const types = exportsOf(entryFile(path)).flatMap(([name, , , isType]) =>
      isType && !(name in values) ? `type ${name}` : [],
    );
    // The methods of Decimal are those of decimal.js.
    const members = Object.entries(values)
      .filter(([name]) => name !== 'Decimal')
      .flatMap(([name, value]) => {
        const keys = Object.getOwnPropertyNames(typeof value === 'function' ? (value.prototype ?? {}) : value);
        return keys.filter((key) => key !== 'constructor').map((key) => `${name}.${key}`);
      });
    return [...new Set([...Object.keys(values), ...members, ...types])].sort().map((name) => `${entry}: ${name}`);
  });
  const flags = program().commands.flatMap((command) =>
    command.options.map(
      ({ flags, argChoices }) => `${command.name()} ${flags}${argChoices ? ` ${argChoices.join('|')}` : ''}`,
    ),
  );
  return [...lines, ...flags];
}

/** The declaration of everything exported, and of every type that those mention. */
export function publicSignatures() {
  const [seen, found] = [new Set(), new Set()];
  function visit(file, name) {
    if (file === undefined || seen.has(`${file} ${name}`)) return;
    seen.add(`${file} ${name}`);
    for (const [here, source, there] of [...linksOf(file, 'import'), ...linksOf(file, 'export')])
      if (here === name) visit(source, there);
    for (const [, text] of declarationsIn(file).filter(([declared]) => declared === name)) {
      found.add(text);
      for (const word of new Set(text.match(/\b[A-Z]\w+/g))) visit(file, word);
    }
  }
  for (const [, path] of ENTRIES) for (const [, file, name] of exportsOf(entryFile(path))) visit(file, name);
  const nameIn = (text) => text.split(/[ <(:]/)[1];
  return [...found].sort((left, right) => (nameIn(left) < nameIn(right) ? -1 : Number(nameIn(left) > nameIn(right))));
}
