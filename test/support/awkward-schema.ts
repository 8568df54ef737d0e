import { parseType } from '../../src/index.js';
import { arrayOf, fieldOf, mapOf, STRING, structOf } from '../../src/types/nodes.js';

/** Names that would end a literal, start a statement or steer a terminal, were they not kept as data. */
export const AWKWARD_NAMES = [
  'unit price',
  'class',
  '',
  '__proto__',
  '2020',
  'a"); print("x',
  "it's \\",
  'line\nbreak\r\t',
  `\`$\{x}\` {y} */ #`,
  '\u001b[31m\u202e\u2028',
  'größe 名前 😀',
];

const TYPES =
  `boolean; tinyint; smallint; int; bigint; float; double; decimal(9,2); string; char(2); varchar(3); binary;
  date; timestamp; timestamp_ntz; interval day to second; interval hour; void`.split(/;\s+/);

const named = AWKWARD_NAMES.map((name) => fieldOf(name, STRING));
const metadata = JSON.parse('{"comment": "a \\"b\\"\\n", "__proto__": {"list": [1.5, true, null]}}');

/** Every type that all the printed forms hold, nullable and not, and every awkward name. */
export const awkwardSchema = structOf([
  ...TYPES.map((text) => fieldOf(`any ${text}`, parseType(text))),
  ...TYPES.slice(0, -1).map((text) => fieldOf(`sure ${text}`, parseType(text), false)),
  ...named,
  fieldOf('nested', mapOf(STRING, arrayOf(structOf(named), false), false), true, metadata),
]);
