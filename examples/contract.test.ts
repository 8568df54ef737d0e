// A consumer's contract test.

import fc from 'fast-check';
import { ArrayType, DecimalType, type Infer, LongType, StringType, StructField, StructType } from 'schemacast';
import { matchers, rowArbitrary } from 'schemacast/testing';
import { expect, test } from 'vitest';

expect.extend(matchers);

const Released = 'id INT NOT NULL, price DECIMAL(7,2)';
const Order = StructType([
  StructField('id', LongType(), false),
  StructField('price', DecimalType(9, 2)),
  StructField('tags', ArrayType(StringType())),
]);

const toMessage = ({ id, price, tags }: Infer<typeof Order>) => ({ id: String(id), price: price?.toFixed(2), tags });

test('the next schema reads the data of the released one', () => {
  expect(Order).toBeCompatibleWith(Released, 'backward');
});

test('consumers must upgrade before the producer does', () => {
  expect(Order).not.toBeCompatibleWith(Released, 'forward');
});

test('every message that the producer can send conforms', () => {
  fc.assert(
    fc.property(rowArbitrary(Order), (order) => {
      expect([toMessage(order)]).toConformTo(Order);
    }),
  );
});
