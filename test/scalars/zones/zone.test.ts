import { tzOffset } from '@date-fns/tz';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { zoneOf } from '../../../src/scalars/zones/zone-lookup.js';
import { regions } from '../../support/time-texts.js';

const at = (text) => Date.parse(`${text}Z`) / 1000;
const hours = (seconds) => seconds / 3600;

test('UTC and offsets do not touch Intl', () => {
  vi.stubGlobal('Intl', undefined);
  try {
    const ids = ['UTC', 'Z', 'GMT', 'UT', '+1', '-08', '+0530', '+1:30', '+01:6', '-00:00:36', 'UTC+3', 'GMT-03:30'];
    expect(ids.map((id) => hours(zoneOf(id).offsetAt(0)))).toEqual([0, 0, 0, 0, 1, -8, 5.5, 1.5, 1.1, -0.01, 3, -3.5]);
  } finally {
    vi.unstubAllGlobals();
  }
});

test('regions go by their aliases and by Java’s short ids too', () => {
  const ids = ['Asia/Kolkata', 'Asia/Calcutta', 'IST', 'PST', 'US/Pacific', 'EST', 'Etc/GMT+5'];
  expect(ids.map((id) => hours(zoneOf(id).offsetAt(at('2020-07-01T00:00'))))).toEqual([5.5, 5.5, 5.5, -7, -7, -5, -5]);
});

test('an id that Spark refuses is refused, with the nearest that it takes', () => {
  for (const id of ['', 'utc', 'PDT', 'Mars/Base', '+18:01', '+1:3:04', '+123', 'UTC+', ' UTC', '__proto__', null, 3])
    expect(() => zoneOf(id)).toThrow(expect.objectContaining({ code: 'INVALID_CONF_VALUE.TIME_ZONE' }));
  expect(() => zoneOf('europe/paris')).toThrow('Did you mean Europe/Paris?');
});

test('a local time in a gap or an overlap takes the offset before the change', () => {
  const zone = zoneOf('America/Los_Angeles');
  const locals = ['2021-03-14T02:59:59', '2021-03-14T03:00:00', '2021-11-07T01:59:59', '2021-11-07T02:00:00'];
  expect(locals.map((local) => hours(zone.offsetOfLocal(at(local))))).toEqual([-8, -7, -7, -8]);
});

test('a day whose midnight falls in a gap starts when the gap ends', () => {
  // Toronto went from 23:30 to 00:30.
  expect(zoneOf('America/Toronto').startOfDay(at('1919-03-31T00:00') / 86_400)).toBe(at('1919-03-31T04:30'));
});

test('local mean time keeps its seconds and its sign, however long ago', () => {
  expect([at('1846-01-01T00:00'), -9e12].map((instant) => zoneOf('Europe/London').offsetAt(instant))).toEqual([
    -75, -75,
  ]);
});

test('daylight saving goes on for ever', () => {
  const instants = ['+200021-03-14T09:59:59', '+200021-03-14T10:00:00'].map(at);
  expect(instants.map((instant) => hours(zoneOf('America/Los_Angeles').offsetAt(instant)))).toEqual([-8, -7]);
});

test('cached offsets are as large as those that @date-fns/tz finds, which may have the wrong sign', () => {
  const instants = fc.oneof(fc.integer(), fc.integer({ min: -6e10, max: 2e11 }));
  fc.assert(
    fc.property(regions, fc.noBias(instants), (id, instant) => {
      expect(Math.abs(zoneOf(id).offsetAt(instant))).toBeCloseTo(Math.abs(60 * tzOffset(id, new Date(instant * 1000))));
    }),
  );
});
