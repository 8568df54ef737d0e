import fc from 'fast-check';

/** Every property test draws from this seed; set SEED to draw other inputs. */
export const seed = Number(process.env.SEED ?? 1);

fc.configureGlobal({ seed, numRuns: Number(process.env.RUNS ?? 100) });
