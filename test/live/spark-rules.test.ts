import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { patternMatcher } from '../../src/expressions/patterns/matcher.js';
import { plan, SchemacastError, toSparkSql } from '../../src/index.js';
import { literal } from '../../src/sql/text.js';
import { drawnBatch, drawnExpressions, drawnPatterns, drawnTexts } from '../support/drawn-conditions.js';
import { seed } from '../support/seed.js';
import { spark } from './environment.js';
import { embedded, load, onSpark, prepared } from './plans/compare.js';
import { ruleCases } from './rules/cases.js';
import { differencesAsPrinted, differencesAsWritten, evaluated } from './rules/expressions.js';
import { sqlSession } from './sql-session.js';

/** Corners of Spark that few draws reach. */
const QUIRKS = [
  'x IN (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, NULL)',
  'x IN (NULL)',
  '-w',
  'abs(u)',
  'concat(s, abs(i))',
  'CASE WHEN true THEN i + 1 ELSE 0 END',
];

const runs = Number(process.env.RUNS ?? 120);

describe(`rules, from SEED=${seed}`, () => {
  let session: ReturnType<typeof sqlSession>;
  beforeAll(() => {
    // Each query runs once, on a few rows, so compiling it would take longer than running it.
    session = sqlSession(spark(), () => ({
      'spark.sql.codegen.wholeStage': 'false',
      'spark.sql.codegen.factoryMode': 'NO_CODEGEN',
      // Or else the subject of BETWEEN is worked out beforehand, where its error cannot be caught.
      'spark.sql.alwaysInlineCommonExpr': 'true',
      'spark.sql.subexpressionElimination.enabled': 'false',
    }));
  });
  afterAll(() => session.stop());

  test.each(['UTC', 'Europe/Paris'])(
    'drawn expressions have the types, values and errors that Spark gives, in %s',
    async (zone) => {
      const batch = drawnBatch(seed, 60);
      const cases = evaluated([...QUIRKS, ...drawnExpressions(seed + zone.length, runs)], batch, zone);
      expect(cases.length).toBeGreaterThan(runs / 3);
      await load(session, { batch });
      const written = await differencesAsWritten(session, cases, zone);
      const printed = await differencesAsPrinted(session, cases, batch, zone);
      expect({ written, printed }).toEqual({ written: [], printed: [] });
    },
  );

  test('a drawn pattern is refused, or matches the texts that it does in Java', async () => {
    const texts = drawnTexts(seed, 150);
    const ours = drawnPatterns(seed, 10 * runs).flatMap((pattern) => {
      try {
        const { test } = patternMatcher(pattern);
        return [[pattern, texts.map((text) => Number(test(Buffer.from(text), 0, Buffer.byteLength(text)))).join('')]];
      } catch (error) {
        if (error instanceof SchemacastError) return [];
        throw error;
      }
    });
    expect(ours.length).toBeGreaterThan(runs);
    const found = `array_join(transform(array(${texts.map(literal)}), text -> int(text RLIKE pattern)), '')`;
    const { rows } = await session.run(
      `SELECT ${found} FROM explode(array(${ours.map(([pattern]) => literal(pattern))})) AS t(pattern)`,
    );
    const differing = ours.flatMap(([pattern, answers], at) => {
      const odd = texts.filter((_, nth) => answers[nth] !== rows[at][0][nth]);
      return odd.length > 0 ? [[pattern, odd[0]]] : [];
    });
    expect(differing).toEqual([]);
  });

  test.each(ruleCases(seed))('$name: the same rows, rejects and counts', async (each) => {
    const ready = prepared(each);
    await load(session, ready);
    await session.run(`SET spark.sql.ansi.enabled = ${each.policy.onInvalid === 'null'}`);
    // A window gives its rows in another order.
    const sorted = (result) => ({ ...result, accepted: result.accepted.toSorted() });
    expect(sorted(await onSpark(session, ready))).toEqual(sorted(embedded(ready)));
  });

  test('Spark can resolve a check of the greatest depth', async () => {
    await session.run('CREATE OR REPLACE TEMPORARY VIEW source AS SELECT * FROM VALUES 1, 2, 2147483647 AS t(v)');
    const checks = { deep: `v${' + v'.repeat(62)} < 100` };
    const { setup, accepted } = toSparkSql(plan('v INT', 'v INT', { onInvalid: 'reject', checks }));
    for (const statement of setup) await session.run(statement);
    expect((await session.run(accepted)).rows).toEqual([[1]]);
  });

  test.each([
    [{ rowCount: { min: 3 } }, { rowCount: { min: 4 } }, /rowCount asks for at least 4/],
    [
      { checks: { small: { condition: 'v < 2', maxViolations: 2 } } },
      { checks: { small: { condition: 'v < 2', maxViolations: '50%' } } },
      /More rows break small than the 50%/,
    ],
    [{ strict: false }, { strict: true }, /strict forbids/],
  ])('the query raises past a limit on the whole run: %j', async (within, past, message) => {
    await session.run("CREATE OR REPLACE TEMPORARY VIEW source AS SELECT * FROM VALUES '1', '2', '3.25' AS t(v)");
    const queryOf = (policy) => toSparkSql(plan('v STRING', 'v DECIMAL(3,1)', policy)).accepted;
    expect((await session.run(queryOf(within))).rows).toHaveLength(3);
    expect((await session.attempt(queryOf(past))).error).toMatch(message);
  });
});
