import type * as library from 'parquet-wasm';
import { printable, shorten } from '../../errors/quote.js';

export type Wasm = typeof library;

const ERROR_PREFIXES = /^(?:(?:\w+ )*error: |Arrow: |External: |EOF: )+/i;
const trapped = new WeakSet<Wasm>();

/** Five megabytes of WebAssembly, so it is loaded only when a Parquet file is met. */
export async function loadWasm(): Promise<Wasm> {
  return import('parquet-wasm');
}

export function hasTrapped(wasm: Wasm): boolean {
  return trapped.has(wasm);
}

/**
 * Calls the library, and has `refuse` word whatever it throws. Its panics arrive as traps, which can be caught only
 * because we keep to its synchronous calls: in its streams they would end the process.
 */
export function guarded<Result>(
  wasm: Wasm,
  refuse: (fault: string, cause: unknown) => Error,
  call: () => Result,
): Result {
  try {
    return call();
  } catch (cause) {
    if (cause instanceof WebAssembly.RuntimeError) {
      trapped.add(wasm);
      throw refuse('its values contradict its metadata', cause);
    }
    const message = cause instanceof Error ? cause.message : String(cause);
    throw refuse(printable(shorten(message.replace(ERROR_PREFIXES, '').replace(/\.$/, ''))), cause);
  }
}
