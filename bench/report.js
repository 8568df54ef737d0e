/** For child processes. Extra certificates are loaded at every start of Node, which is no part of the work. */
export const CHILD_ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

const figure = (value) => (value >= 100 ? value.toFixed(0) : value.toFixed(1));

export const median = (values) => values.toSorted((left, right) => left - right)[values.length >> 1];

/** Prints rows of `{ name, ours, peer }` as a markdown table. */
export function printComparisons(title, peerName, rows) {
  console.log(`\n| ${title} | schemacast | ${peerName} | ratio |\n|---|--:|--:|--:|`);
  for (const { name, ours, peer } of rows)
    console.log(`| ${name} | ${figure(ours)} | ${figure(peer)} | ${(ours / peer).toFixed(2)} |`);
}

/** Prints the geometric mean of the rows' ratios. */
export function printMeanRatio(rows) {
  const logs = rows.reduce((sum, { ours, peer }) => sum + Math.log(ours / peer), 0);
  console.log(`\nGeometric mean of the ratios: ${Math.exp(logs / rows.length).toFixed(2)}`);
}

/** The median milliseconds of each piece of work. They take turns, so that a noisy moment falls on all alike. */
export async function race(works, rounds) {
  const times = works.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, work] of works.entries()) {
      const start = performance.now();
      await work();
      times[index].push(performance.now() - start);
    }
  return times.map(median);
}

/** The least processor time of each piece of work, in milliseconds. They take turns, until each has spent `enough`. */
export async function raceOnProcessor(works, rounds, enough) {
  const tallies = works.map((work) => ({ work, best: Infinity, spent: 0 }));
  for (let round = 0; round < rounds; round++)
    for (const tally of tallies.filter(({ spent }) => spent < enough)) {
      const before = process.cpuUsage();
      await tally.work();
      const { user, system } = process.cpuUsage(before);
      tally.best = Math.min(tally.best, (user + system) / 1000);
      tally.spent += (user + system) / 1000;
    }
  return tallies.map(({ best }) => best);
}
