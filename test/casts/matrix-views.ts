// The cast matrix as a table and as a picture, for the docs.

import { canCast, gradeOf } from '../../src/casts/matrix.js';
import { parseType } from '../../src/types/parse.js';

/** Each heading, with types that span what its parameters can do to a grade. */
const HEADINGS = [
  ...['boolean', 'tinyint', 'smallint', 'int', 'bigint', 'float', 'double'].map((name) => [name, name]),
  ['decimal', 'decimal(1,0)', 'decimal(38,0)', 'decimal(38,18)', 'decimal(38,38)'],
  ...['string', 'binary', 'date', 'timestamp', 'timestamp_ntz'].map((name) => [name, name]),
  ['time', 'time(0)', 'time(9)'],
  ['day-time', 'interval day', 'interval day to second'],
  ['year-month', 'interval year', 'interval year to month'],
  ['variant', 'variant'],
].map(([name, ...types]) => ({ name, types: types.map((type) => parseType(type)) }));

const GRADES = ['exact', 'checked', 'lossy'];

/** The worst grade between two headings, whether it varies, and the strictest mode that allows every such pair. */
function cellOf(source, target) {
  const pairs = source.types.flatMap((from) => target.types.map((to) => [from, to]));
  const mode = ['assign', 'ansi', 'legacy'].find((candidate) => pairs.every((pair) => canCast(...pair, candidate)));
  const grades = GRADES.filter((grade) => pairs.some((pair) => gradeOf(...pair) === grade));
  const grade = grades.at(-1);
  return mode && { mode, grade, label: grade[0].toUpperCase() + (grades.length > 1 ? '*' : '') };
}

export function matrixTable() {
  const text = (cell) => {
    const label = cell?.label.replace('*', '\\*');
    return { assign: `**${label}**`, ansi: label, legacy: `(${label})` }[cell?.mode] ?? '';
  };
  const rows = [
    ['from \\ to', ...HEADINGS.map(({ name }) => name)],
    ...HEADINGS.map((source) => [source.name, ...HEADINGS.map((target) => text(cellOf(source, target)))]),
  ];
  // Aligned as the formatter aligns tables, so that it leaves the page alone.
  const widths = rows[0].map((_, column) => Math.max(...rows.map((cells) => cells[column].length)));
  const padded = (cell, column) =>
    cell.padStart(column === 0 ? 0 : (widths[column] + cell.length) >> 1).padEnd(widths[column]);
  const rule = widths.map((width, column) => (column === 0 ? '-'.repeat(width) : `:${'-'.repeat(width - 2)}:`));
  return [rows[0], rule, ...rows.slice(1)].map((cells) => `| ${cells.map(padded).join(' | ')} |`).join('\n');
}

const [CELL, LEFT, TOP] = [32, 124, 104];
const COLOURS = { exact: '#6fcf97', checked: '#8ec5f5', lossy: '#f7b267' };

function square(x, y, cell) {
  const box = `x="${x + 2}" y="${y + 2}" width="${CELL - 4}" height="${CELL - 4}" rx="5"`;
  if (!cell) return `<rect ${box} fill="#eef0f3"/>`;
  const colour = COLOURS[cell.grade] ?? '#b8bfc7';
  const paint =
    cell.mode === 'legacy'
      ? `fill="#fff" stroke="${colour}" stroke-width="2" stroke-dasharray="4 2"`
      : `fill="${colour}"`;
  const label = `<text x="${x + CELL / 2}" y="${y + 20}" text-anchor="middle">${cell.label}</text>`;
  const dot = cell.mode === 'assign' ? `<circle cx="${x + 7}" cy="${y + 7}" r="2"/>` : '';
  return `<rect ${box} ${paint}/>${label}${dot}`;
}

const LEGEND = [
  [{ grade: 'exact', label: 'E' }, 'exact: no value changes'],
  [{ grade: 'checked', label: 'C' }, 'checked: some may not fit'],
  [{ grade: 'lossy', label: 'L' }, 'lossy: some may be rounded'],
  [{ label: '*' }, 'at worst; parameters decide'],
  [{ mode: 'assign', label: '' }, 'also done by to()'],
  [{ mode: 'legacy', label: '' }, 'legacy mode only'],
  [undefined, 'refused'],
];

/** The picture has its own white ground, so that it reads the same on light and dark pages. */
export function matrixPicture() {
  const side = HEADINGS.length * CELL;
  const [width, height] = [LEFT + side + 266, TOP + side + 16];
  const headings = HEADINGS.flatMap(({ name }, i) => [
    `<text x="${LEFT - 8}" y="${TOP + i * CELL + 20}" text-anchor="end">${name}</text>`,
    `<text transform="translate(${LEFT + i * CELL + 18} ${TOP - 6}) rotate(-55)">${name}</text>`,
  ]);
  const cells = HEADINGS.flatMap((source, row) =>
    HEADINGS.map((target, column) => square(LEFT + column * CELL, TOP + row * CELL, cellOf(source, target))),
  );
  const legend = LEGEND.map(([cell, words], i) => {
    const [x, y] = [LEFT + side + 20, TOP + i * (CELL + 4)];
    return `${square(x, y, cell)}<text x="${x + CELL + 6}" y="${y + 20}">${words}</text>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="system-ui, Helvetica, Arial, sans-serif" font-size="13" fill="#1f2328">`,
    '<title>Which casts are allowed, and what each can do to a value</title>',
    `<rect x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="10" fill="#fff" stroke="#d0d7de"/>`,
    `<text x="${LEFT - 8}" y="${TOP - 10}" text-anchor="end" fill="#656d76">from ↓ to →</text>`,
    ...headings,
    ...cells,
    ...legend,
    '</svg>\n',
  ].join('\n');
}
