import { readFrames } from '../../src/node/index.js';

/** All that `readFrames` yields. */
export async function outcomesOf(...args) {
  const outcomes = [];
  for await (const outcome of readFrames(...args)) outcomes.push(outcome);
  return outcomes;
}
