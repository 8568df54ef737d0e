// Claims about static types. typed.test.ts has the compiler check them against the built package; nothing runs.

import { expect as jestExpect } from 'expect';
import * as sc from 'schemacast';
import { planFile, readFrames } from 'schemacast/node';
import { rowArbitrary } from 'schemacast/testing';
import { expect } from 'vitest';
import type * as z from 'zod';

type Same<Left, Right> = (<T>() => T extends Left ? 1 : 2) extends <T>() => T extends Right ? 1 : 2 ? true : false;

const Order = sc.StructType([
  sc.StructField('id', sc.LongType(), false),
  sc.StructField('prices', sc.MapType(sc.StringType(), sc.DecimalType(9, 2))),
  sc.StructField('lines', sc.ArrayType(sc.StructType([sc.StructField('sku', sc.StringType(), false)]))),
]);
type Order = sc.Infer<typeof Order>;
declare function areOrders<Row>(rows: readonly Row[], ...proof: Same<Row, Order> extends true ? [] : [never]): void;

// @ts-expect-error `areOrders` must be able to fail.
areOrders(sc.reconcile([], 'id BIGINT').frame.collect());

areOrders(sc.reconcile([], Order).frame.collect());
areOrders(sc.execute(sc.plan('id INT', Order), []).frame.collect());
areOrders(sc.execute(await planFile('orders.csv', Order), []).frame.collect());
for await (const { frame } of sc.reconcileStream([], Order)) areOrders(frame.collect());
for await (const { frame } of readFrames('orders.csv', Order)) areOrders(frame.collect());
rowArbitrary(Order).map((order) => areOrders([order]));

const validator = sc.toZod(Order);
areOrders([] as z.infer<typeof validator>[]);

expect([]).toConformTo(Order, { onLoss: 'allow' });
jestExpect(Order).not.toBeCompatibleWith([Order], 'full_transitive');
// @ts-expect-error A policy's values are checked.
expect([]).toConformTo(Order, { onLoss: 'ignore' });
// @ts-expect-error So is a level.
jestExpect(Order).toBeCompatibleWith(Order, 'sideways');
