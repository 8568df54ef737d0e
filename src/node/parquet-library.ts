import { createRequire } from 'node:module';
import { hasTrapped, loadWasm, type Wasm } from '../formats/parquet/wasm.js';

let current: Wasm | undefined;

/**
 * parquet-wasm, loaded anew once a damaged file has made it panic. Each panic leaks some of its stack and heap, so in a
 * long-lived process sound files would come to fail too.
 */
export async function loadParquetLibrary(): Promise<Wasm> {
  current ??= await loadWasm();
  if (hasTrapped(current)) {
    const require = createRequire(import.meta.url);
    delete require.cache[require.resolve('parquet-wasm')];
    current = require('parquet-wasm') as Wasm;
  }
  return current;
}
