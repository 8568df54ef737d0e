// What pandas prints for `df.dtypes` and `df.info()`, and what pyarrow prints for a schema.

import type { Contract } from '../../contracts/contract.js';
import { quote } from '../../errors/quote.js';
import { pastedColumns } from '../../mappings/dtypes/pasted-dtypes.js';
import { originWarnings, schemaFrom } from '../../mappings/dtypes/to-spark.js';
import type { StructType } from '../../types/model.js';
import { withoutOrigins } from '../../types/origin.js';
import { requireDepth } from '../../types/shapes.js';
import { invalidContract, type Model } from '../models.js';
import { ContractDraft } from '../rules/draft.js';
import { pastedLines } from '../signatures.js';

/** A model whose fields remember the types that they had. As a target it has notes in their place. */
export function modelWithOrigins(names: readonly string[], schemaOf: (draft: ContractDraft) => StructType): Model {
  function read(): Contract {
    const draft = new ContractDraft();
    const schema = schemaOf(draft);
    for (const field of schema.fields)
      for (const warning of originWarnings(field, [])) draft.note([field.name], `${warning}.`);
    return draft.finish(withoutOrigins(schema));
  }
  return { names, read, withOrigins: () => schemaOf(new ContractDraft()) };
}

/** `df.info()` rules its columns with dashes, and the widths of those tell where each cell is. */
function infoColumns(lines: readonly string[]): [string, string][] {
  const rule = lines.findIndex((line) => /^ *--- +-{6}/.test(line));
  const end = lines.findIndex((line) => line.startsWith('dtypes: '));
  if (rule < 0 || end < 0)
    throw invalidContract(
      'The summary does not list its columns. Print it with df.info(verbose=True), and paste all of it.',
    );
  const starts = Array.from(lines[rule].matchAll(/-+/g), ({ index }) => index);
  return lines
    .slice(rule + 1, end)
    .map((line) => [line.slice(starts[1], starts[2]).trim(), line.slice(starts.at(-1)).trim()]);
}

export function pandasModel(text: string): Model {
  const lines = pastedLines(text);
  const isInfo = lines.some((line) => line.startsWith("<class 'pandas."));
  return modelWithOrigins([], () =>
    schemaFrom('pandas', isInfo ? infoColumns(lines) : pastedColumns(lines.join('\n'))),
  );
}

interface ArrowLine {
  readonly indent: number;
  readonly text: string;
  readonly children: ArrowLine[];
}

const CUT_SHORT = / ?\(\.\.\. \d+ chars omitted\)/;

/** The fields of a printed schema, each with the lines of its children, and without the metadata. */
function arrowLines(text: string): ArrowLine[] {
  const root: ArrowLine = { indent: -1, text: '', children: [] };
  const open = [root];
  let metadataIndent: number | undefined;
  let isInValue = false;
  for (const line of pastedLines(text).map((each) => each.trimEnd())) {
    if (line === '-- schema metadata --' || line === '----') break;
    const indent = line.length - line.trimStart().length;
    const child = /^ +child \d+, /.exec(line);
    if (line.trim() === '-- field metadata --') metadataIndent = indent;
    // A value of the metadata may run over several lines, until its closing quote.
    else if (isInValue || (metadataIndent !== undefined && indent === metadataIndent && !child))
      isInValue = !/'(?: \+ \d+)?$/.test(line);
    else if (!/^pyarrow\.\w+$/.test(line)) {
      if (indent > 0 && !child)
        throw invalidContract(`${quote(line)} is not a line of a pyarrow schema. Paste what print(schema) shows.`);
      metadataIndent = undefined;
      while ((open.at(-1)?.indent ?? -1) >= indent) open.pop();
      const own = { indent, text: line.slice(child?.[0].length), children: [] };
      open.at(-1)?.children.push(own);
      requireDepth(open.push(own) / 2);
    }
  }
  return root.children;
}

/** A name may hold `: ` too, so the type starts at the first that a type's name follows. */
function arrowField({ text, children }: ArrowLine): [name: string, type: string] {
  const colon = text.search(/: [a-z][a-z\d_]*(?:$|[<([]| not null$)/);
  if (colon < 0)
    throw invalidContract(`${quote(text)} is not a name and an Arrow type. Paste what print(schema) shows.`);
  const [name, type] = [text.slice(0, colon), text.slice(colon + 2)];
  if (!CUT_SHORT.test(type)) return [name, type];
  // pyarrow cuts a long type short, and lists its children below.
  const head = type.slice(0, type.indexOf('<'));
  if (children.length === 0)
    throw invalidContract(
      `The type of ${quote(name)} was cut short. Print it with schema.to_string(element_size_limit=100000).`,
    );
  const members = (head === 'map' ? children[0].children : children).map(arrowField);
  const inside = members.map(([member, own], index) =>
    head === 'map' ? (index === 0 ? own.replace(/ not null$/, '') : own) : `${JSON.stringify(member)}: ${own}`,
  );
  return [name, `${head}<${inside.join(', ')}>${type.endsWith(' not null') ? ' not null' : ''}`];
}

export function arrowModel(text: string): Model {
  return modelWithOrigins([], () => schemaFrom('arrow', arrowLines(text).map(arrowField)));
}
