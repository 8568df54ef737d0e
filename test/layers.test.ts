import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const LAYERS =
  `errors types scalars columns casts mappings rows expressions schemas formats frame reconcile contracts sql dialects
  storage tables pipeline reports testing web node spark cli`.split(/\s+/);
const NODE_LAYERS = ['node', 'spark', 'cli'];
const source = fileURLToPath(new URL('../src', import.meta.url));

const imports = readdirSync(source, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    Array.from(
      readFileSync(join(source, file), 'utf8').matchAll(
        /^(?!\s*(?:\*|\/\/)).*?\b(?:from |import\(|import )'([^']+)'/gm,
      ),
      ([, name]) => ({
        file,
        name,
        layer: file.split(sep)[0],
        target: name.startsWith('.') ? relative(source, join(source, dirname(file), name)).split(sep)[0] : undefined,
      }),
    ),
  );
const offenders = (offends) => imports.filter(offends).map(({ file, name }) => `${file} imports ${name}`);

test('every folder of the source is a known layer', () => {
  const folders = readdirSync(source, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(folders.map(({ name }) => name).filter((name) => !LAYERS.includes(name))).toEqual([]);
  expect(imports).toContainEqual(expect.objectContaining({ layer: 'columns', target: 'types' }));
});

test('a folder imports only from those above it', () => {
  const below = ({ layer, target }) => LAYERS.includes(layer) && LAYERS.indexOf(target) > LAYERS.indexOf(layer);
  expect(offenders((item) => below(item) || item.target?.endsWith('.js'))).toEqual([]);
});

test('only node/, spark/ and cli/ reach Node', () => {
  const reachesNode = ({ name, target }) => name.startsWith('node:') || NODE_LAYERS.includes(target);
  expect(offenders((item) => reachesNode(item) && !NODE_LAYERS.includes(item.layer))).toEqual([]);
});

test('no regular expression is tested against the kind of a type', () => {
  const files = [...new Set(imports.map(({ file }) => file))];
  const testsKind = (file) =>
    /\.test\([\w.]*\bkind\)|\.kind\.(starts|ends)With/.test(readFileSync(join(source, file), 'utf8'));
  expect(files.filter(testsKind)).toEqual([]);
});

test("only one module names yaml, whose own build would break users' bundles", () => {
  expect(offenders(({ name }) => name === 'yaml')).toEqual([`${join('dialects', 'yaml-library.ts')} imports yaml`]);
});
