/** Text or bytes as a stream: whole, in chunks of one size, or in chunks whose sizes repeat a list. */
export async function* inChunks(input, sizes = Infinity) {
  const bytes = typeof input === 'string' ? new TextEncoder().encode(input) : input;
  const cycle = [sizes].flat();
  for (let at = 0, nth = 0; at < bytes.length; at += cycle[nth++ % cycle.length])
    yield bytes.subarray(at, at + cycle[nth % cycle.length]);
}
