import { expect, test } from "vitest";
import { Locator } from "../../src/geo/locate.js";
import { FixesBuilder } from "../../src/ingest/fixes-builder.js";

/** Each fix is seconds, longitude and latitude. */
function fixesOf(...fixes) {
  const builder = new FixesBuilder();
  for (const [second, lon, lat = 36] of fixes) builder.add(1, 1000 * second, lon, lat);
  return builder.finish();
}
function locate(locator, seconds, numbers = {}) {
  const batch = {
    length: seconds.length,
    numbers: { time: Float64Array.from(seconds, (s) => 1000 * s), ...numbers },
    texts: {},
  };
  locator.locate(batch);
  return batch.numbers;
}
const rounded = (values) => Array.from(values, (value) => +value.toFixed(6));

test("interpolates over 10 s, takes a fix within 2 s, and else gives nothing", () => {
  const locator = new Locator(fixesOf([20.001, 10.01], [0, 10], [10, 10.001]));
  const { lon } = locate(locator, [-2.001, -2, 2.5, 10, 12, 12.001, 18.5, 22.002, 5]);
  expect(rounded(lon)).toEqual([NaN, 10, 10.00025, 10.001, 10.001, NaN, 10.01, NaN, 10.0005]);
});

test("crosses the antimeridian the short way", () => {
  expect(rounded(locate(new Locator(fixesOf([0, 179.9999], [4, -179.9997])), [3]).lon)).toEqual([-179.9998]);
});

test("the error grows in a gap, and while a position is held", () => {
  const [atFix, inGap] = locate(new Locator(fixesOf([0, 10], [10, 10.001])), [0, 5]).position_error_m;
  expect(inGap).toBeGreaterThan(2 * atFix);

  // 0.001° of latitude is 111 m, so the car was 55 m on when half of the hold had passed.
  const held = new Locator(fixesOf([0, 10, 36], [2, 10, 36], [4, 10, 36.001]));
  const logged = locate(held, [0, 2], { lon: Float64Array.of(10, 10), lat: Float64Array.of(36, 36) });
  expect(logged.position_error_m[1] - logged.position_error_m[0]).toBeCloseTo(55.5, 0);
  expect([...logged.lat]).toEqual([36, 36]);
});

test("a separate track fills a log's gaps only if it is the same vehicle's", () => {
  const own = fixesOf([0, 10], [1, 10.0001]);
  const [same, other] = [10, 11].map((lon) => fixesOf([0, lon], [1, lon + 0.0001], [60, lon + 0.006]));
  expect(rounded(locate(new Locator(own, [same, other]), [60]).lon)).toEqual([10.006]);
  expect(rounded(locate(new Locator(own, [other]), [60]).lon)).toEqual([NaN]);

  const torn = new Locator(fixesOf(), [same, other]);
  expect([rounded(locate(torn, [60]).lon), torn.conflicts]).toEqual([[NaN], 1]);
});

test("a lag moves a log's own positions, whether its rows or its fixes hold them, but not a separate track's", () => {
  const limits = { max_gap_s: 10, nearest_fix_s: 2, lag_s: 3 };
  const fixes = fixesOf([0, 10], [5, 10.0005], [10, 10.001]);
  const logged = { lon: Float64Array.of(10, 10.0005, 10.001), lat: Float64Array.of(36, 36, 36) };
  // The last fix tells where the car was at 7 s, so nothing is known of 10 s.
  for (const numbers of [{}, logged]) {
    expect(rounded(locate(new Locator(fixes, [], limits), [0, 5, 10], numbers).lon)).toEqual([10.0003, 10.0008, NaN]);
  }
  expect(rounded(locate(new Locator(fixesOf(), [fixes], limits), [5]).lon)).toEqual([10.0005]);
});
