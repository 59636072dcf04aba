import { describe, expect, it } from "vitest";
import { Kept } from "../../src/analysis/sums/kept.js";
import { Sums } from "../../src/analysis/sums/sums.js";
import { seededRandom } from "../../src/domain/random.js";
import { unpack } from "../../src/store/pack.js";
import { packed } from "../support/road.js";

const stored = (accumulator, precision?) => unpack(packed(accumulator.save(precision)));

describe("Sums", () => {
  const newSums = () => new Sums(["far", "near", "few"], ["name"]);

  it("sums like a Map, through growth and a merge, whatever order each part met its texts in", () => {
    const { uniform } = seededRandom(3);
    const draw = (count) => Math.floor(count * uniform());
    const expected = new Map();
    const total = newSums();
    for (let part = 0; part < 3; part++) {
      const sums = newSums();
      for (let index = 0; index < 5000; index++) {
        const key = { far: draw(40) * 2 ** 25, near: draw(40) - 20, few: draw(3) - 1, name: ["a", "", null][draw(3)] };
        sums.addAt(key, { n: index });
        expected.set(JSON.stringify(key), (expected.get(JSON.stringify(key)) ?? 0) + index);
      }
      total.merge(stored(sums, 32));
    }
    expect(total.rows().map((row) => [JSON.stringify(total.keyOf(row)), total.column("n")[row]])).toEqual([
      ...expected,
    ]);
  });

  it("keys many items at once, and leaves out those that are not counted", () => {
    const sums = newSums();
    const name = { codes: Int32Array.of(1, 1, -1, 0, 1), values: ["x", "y"] };
    const rows = sums.rowsOf(5, { far: 7, near: Int8Array.of(1, 1, 1, 1, 1), few: 0, name }, (item) => item !== 3);
    sums.average("level", rows, Float64Array.of(1, NaN, 5, 100, 2));
    expect([...rows]).toEqual([0, 0, 1, -1, 0]);
    expect(sums.rows().map((row) => sums.keyOf(row).name)).toEqual(["y", null]);
    expect([...sums.means("level"), sums.mean("level", [0, 1])]).toEqual([1.5, 5, 8 / 3]);
  });

  it("is restored by a merge into an empty one, to the last bit", () => {
    const values = [0.1, 127, 128, -129, 32_768, 2 ** 31, -(2 ** 31) - 1, 1e-300];
    const sums = new Sums([]);
    sums.addAt({}, { ...values });
    const [restored, ofOneLog] = [new Sums([]), new Sums([])];
    restored.merge(stored(sums));
    ofOneLog.merge(stored(sums, 32));
    expect(values.map((_, index) => restored.total(String(index)))).toEqual(values);
    expect(ofOneLog.total("0")).toBe(Math.fround(0.1));
  });

  it("keeps the first of the greatest values with its label, in 64 bits", () => {
    const total = new Sums(["cell"]);
    for (const [log, timeMs] of [
      ["a", 1.7e12],
      ["b", 1.7e12 + 1],
      ["c", 1.7e12 + 1],
      ["d", NaN],
    ]) {
      const sums = new Sums(["cell"]);
      sums.keepPeaks("latest", sums.rowsOf(2, { cell: Int8Array.of(1, 2) }), Float64Array.of(timeMs, NaN), () => log);
      total.merge(stored(sums, 32));
    }
    expect([0, 1].map((row) => total.peak("latest", row))).toEqual([
      { value: 1.7e12 + 1, label: "b" },
      { value: NaN, label: null },
    ]);
  });
});

it("Kept gives back the items that its rule keeps, however they were merged", () => {
  const newKept = () => new Kept((items) => items.toSorted((a, b) => a.rank - b.rank).slice(0, 300));
  const items = Array.from({ length: 1000 }, (_, index) => {
    const rank = (index * 7) % 1000;
    return { rank, log: `log ${rank}`, lon: rank % 2 ? null : rank / 3, path: new Int16Array(rank % 4).fill(rank) };
  });
  const total = newKept();
  for (let first = 0; first < items.length; first += 400) {
    const kept = newKept();
    kept.add(items.slice(first, first + 400));
    total.merge(stored(kept));
  }
  expect(total.items()).toEqual(items.filter(({ rank }) => rank < 300).sort((a, b) => a.rank - b.rank));
});
