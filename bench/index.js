// npm run bench [-- SECTION...]. The method is in docs/performance.md.

import { cpus } from 'node:os';
import { printComparisons } from './report.js';

const SECTIONS = {
  kernels: async () => {
    const { measureKernels, printKernels } = await import('./kernels.js');
    printKernels(await measureKernels());
  },
  keys: async () => {
    const { measureKeys, printKeys } = await import('./keys.js');
    printKeys(await measureKeys());
  },
  files: async () => {
    const { measureFiles, printFiles } = await import('./whole-files.js');
    printFiles(await measureFiles());
  },
  little: async () =>
    printComparisons('Little to do, ms', 'peer', await (await import('./whole-files.js')).measureLittle()),
  workbook: async () =>
    printComparisons('A workbook of 200,000 rows', 'exceljs', await (await import('./workbook.js')).measureWorkbook()),
  rules: async () =>
    printComparisons('CSV to Parquet with rules', 'peer', await (await import('./rules.js')).measureRules()),
  scaling: async () =>
    printComparisons('Ten times the input, ms', 'a tenth', await (await import('./files.js')).measureScaling()),
  memory: async () =>
    printComparisons(
      'Peak memory at 10 million rows, MB',
      '1 million',
      await (await import('./files.js')).measureMemory(),
    ),
  growth: async () => printComparisons('Awkward shapes', 'plainer', (await import('./growth.js')).measureGrowth()),
  delta: async () =>
    printComparisons('Two million rows into Delta, ms', 'peer', await (await import('./delta.js')).measureDelta()),
  spark: async () =>
    printComparisons('On Spark, ms of processor time', 'try_cast', (await import('./spark.js')).measureSpark()),
  small: async () =>
    printComparisons('Small calls', 'peer', await (await import('./small-calls.js')).measureSmallCalls()),
};

// Spark needs Java, so its section runs only when it is named.
const chosen =
  process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS).filter((name) => name !== 'spark');
const unknown = chosen.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) throw new Error(`There is no section ${unknown}. The sections are ${Object.keys(SECTIONS).join(', ')}.`);

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of chosen) await SECTIONS[name]();
