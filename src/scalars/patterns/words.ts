import { LOWER_CASE } from '../ascii.js';

const foldCase = (byte: number): number => (byte >= 0x41 && byte <= 0x5a ? byte | LOWER_CASE : byte);

/** Words with a number each, matched on UTF-8 bytes. ASCII letters match in any case. */
export class Words {
  /** The number of the word that `match` last found. */
  value = 0;
  /** Each byte's column in `next`. Column 0 is for the bytes of no word. */
  private readonly columns = new Uint8Array(256);
  private readonly width: number;
  /** A trie as a table with one row a node. 0 leads nowhere. */
  private readonly next: Uint16Array;
  private readonly values: Int32Array;

  /** Of two entries for one word, the later wins. */
  constructor(entries: readonly (readonly [word: string, value: number])[]) {
    const encoder = new TextEncoder();
    const words = entries.map(([word]) => encoder.encode(word).map(foldCase));
    const alphabet = [...new Set(words.flatMap((word) => [...word]))];
    for (let byte = 0; byte < 256; byte++) this.columns[byte] = alphabet.indexOf(foldCase(byte)) + 1;
    this.width = alphabet.length + 1;

    const mostNodes = words.reduce((sum, word) => sum + word.length, 1);
    this.next = new Uint16Array(mostNodes * this.width);
    this.values = new Int32Array(mostNodes).fill(-1);
    let nodes = 1;
    for (const [i, word] of words.entries()) {
      let node = 0;
      for (const byte of word) {
        const slot = node * this.width + this.columns[byte];
        this.next[slot] ||= nodes++;
        node = this.next[slot];
      }
      this.values[node] = entries[i][1];
    }
  }

  /** The end of the longest word at `start`, or -1. */
  match(bytes: Uint8Array, start: number, end: number): number {
    const { columns, width, next, values } = this;
    let found = -1;
    for (let at = start, node = 0; at < end; ) {
      node = next[node * width + columns[bytes[at++]]];
      if (node === 0) break;
      if (values[node] >= 0) {
        this.value = values[node];
        found = at;
      }
    }
    return found;
  }
}
