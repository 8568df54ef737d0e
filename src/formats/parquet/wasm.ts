import type * as library from 'parquet-wasm';
import { printable } from '../../errors/quote.js';

export type Wasm = typeof library;

/** Five megabytes of WebAssembly, so it is loaded only when a Parquet file is met. */
export async function loadWasm(): Promise<Wasm> {
  return import('parquet-wasm');
}

/**
 * What the library threw, in words. Its panics arrive as traps, which can be caught only because we keep to its
 * synchronous calls: in its streams they would end the process.
 */
export function faultOf(thrown: unknown): string {
  if (thrown instanceof WebAssembly.RuntimeError) return 'its values contradict its metadata';
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  return printable(
    message
      .replace(/^(?:(?:\w+ )*error: |Arrow: |External: |EOF: )+/i, '')
      .slice(0, 200)
      .replace(/\.$/, ''),
  );
}
