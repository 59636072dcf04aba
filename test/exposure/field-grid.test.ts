import { describe, expect, it } from "vitest";
import { seededRandom } from "../../src/domain/random.js";
import { DigitRounder } from "../../src/exposure/digits.js";
import { Exposure } from "../../src/exposure/exposure.js";
import { exposureSettings } from "../../src/exposure/settings.js";
import { TOWER_LIBRARY } from "../../src/exposure/tower-library.js";
import { joinLines } from "../../src/geo/join.js";
import { Network } from "../../src/geo/network.js";
import { Sites } from "../../src/geo/sites.js";
import { CrossSection, lateralProfile } from "../../src/physics/fields/index.js";
import { expectWithin, THESIS_LINE, wire } from "../physics/fields/support.js";
import { batchAt, directFields, exposeAt, lineThrough, northward, RADES } from "./support.js";

const line = (towers, facts = {}) => ({ towers, facts });
const southward = (x) => northward(x).reverse();

// prettier-ignore
const SCENES = {
  "a straight line's towers": [line(northward())],
  "a right angle": [line([[0, -700], [0, -350], [0, 0], [300, 0], [600, 0]])],
  "a sharp turn": [line([[0, -400], [0, 0], [100, -350]], { voltageKv: 225 })],
  "a line's end": [line([[0, -900], [0, -420], [0, 0]], { voltageKv: 400, cables: 6 })],
  "the nulls beyond a line's end": [line([[0, -400], [0, -150], [0, 0]], { voltageKv: 90 })],
  "a crossing": [line(northward(), { voltageKv: 400 }), line([[-500, -200], [-100, -30], [250, 120]], { voltageKv: 90 })],
  "parallel lines": [line(northward(-20)), line(northward(25), { voltageKv: 225, cables: 6 })],
  "parallel lines whose fields cancel": [line(northward(-15), { cables: 6 }), line(southward(15), { cables: 6 })],
  "very short and very long spans": [line([[0, -9000], [0, -12], [3, 0], [20, 30], [20, 2500]])],
  "a small line near a great one": [line(northward(), { voltageKv: 11 }), line(northward(3500), { voltageKv: 400 })],
};

/** Most lie close to the origin, and some up to a kilometre away. */
function scatter(count) {
  const random = seededRandom(count);
  return Array.from({ length: count }, () => {
    const [radiusM, angle] = [1000 * random.uniform() ** 2.5, 2 * Math.PI * random.uniform()];
    return [0.99 * radiusM * Math.cos(angle), 0.99 * radiusM * Math.sin(angle)];
  });
}

function expectNearDirect(scene, count, { origin = RADES, settings = {} } = {}) {
  const lines = scene.map(({ towers, facts }, index) => lineThrough(`L${index}`, towers, facts, origin));
  const { lon, lat, e_v_per_m, b_ut } = exposeAt(lines, scatter(count), { origin, settings });
  const direct = directFields(Network.of(lines), exposureSettings.parse(settings));
  for (let row = 0; row < count; row++) {
    const { e, b } = direct(lon[row], lat[row]);
    expectWithin(e_v_per_m[row], e, 0.02);
    expectWithin(b_ut[row], b, 0.02);
  }
}

describe("a sampled value is within 2 % of the direct one", () => {
  it.each(Object.keys(SCENES))("near %s", (name) => expectNearDirect(SCENES[name], 1500));

  it.each([...TOWER_LIBRARY.keys()])("for %s", (tower_type) => {
    expectNearDirect(SCENES["a right angle"], 600, { settings: { overrides: [{ tower_type }] } });
  });

  it("for a double circuit with its phases reversed, whose fields nearly cancel", () => {
    const double = TOWER_LIBRARY.get("400kv-double");
    const conductors = double.conductors.map((one) => (one.x_m > 0 ? { ...one, phase_deg: 120 - one.phase_deg } : one));
    const settings = { tower_types: { own: { ...double, conductors } }, overrides: [{ tower_type: "own" }] };
    expectNearDirect(SCENES["a right angle"], 1500, { settings });
  });

  it.each([0, 5])("with the antenna at %d m", (antenna_height_m) => {
    expectNearDirect(SCENES["a crossing"], 600, { settings: { antenna_height_m } });
  });

  it.each([
    [179.999, -17],
    [0, 0],
    [15.6, 78.2],
    [40, -89.9],
  ])("at longitude %d, latitude %d", (lon, lat) => {
    // prettier-ignore
    expectNearDirect(SCENES["a right angle"], 300, { origin: [lon, lat] });
  });
});

it.each([
  ["the thesis's line", THESIS_LINE],
  ["a lopsided tower with a buried cable", [...THESIS_LINE, wire({ x_m: 9, height_m: 12 }), wire({ height_m: -1 })]],
])("gives the two-dimensional profile of %s where there is no sag, with x_m to the left", (_, conductors) => {
  const offsetsM = [-300, -50, -9, 0, 4, 20, 120];
  const settings = { tower_types: { own: { conductors } }, overrides: [{ tower_type: "own" }] };
  const numbers = exposeAt(
    [lineThrough("L", northward())],
    offsetsM.map((left) => [-left, 100]),
    { settings },
  );
  lateralProfile(new CrossSection(conductors), offsetsM, 1.5).forEach((row, at) => {
    expectWithin(numbers.b_ut[at], row.b_ut, 0.01);
    expectWithin(numbers.e_v_per_m[at], row.e_v_per_m, 0.01);
  });
});

it("gives the same field whether or not a line is split into two ways", () => {
  const towers = northward();
  const points = [[6, 2], [40, -30]]; // prettier-ignore
  const split = exposeAt([lineThrough("A", towers.slice(0, 21)), lineThrough("B", towers.slice(20))], points);
  const whole = exposeAt([lineThrough("A", towers)], points);
  expect([split.b_ut, split.e_v_per_m]).toEqual([whole.b_ut, whole.e_v_per_m]);
});

it("gives the same values in any order, and after its grids were dropped to bound memory", () => {
  const network = Network.of([
    lineThrough(
      "L",
      Array.from({ length: 3001 }, (_, tower) => [0, 350 * tower]),
    ),
  ]);
  const exposure = new Exposure(network, new Sites([]), exposureSettings.parse({}), 1000);
  const expose = (points) => {
    const batch = batchAt(points);
    exposure.expose(batch, joinLines(batch, network, 1000), new Int32Array(points.length).fill(-1));
    return batch.numbers;
  };
  const first = expose(scatter(200));
  const [firstRegion] = exposure.grid.regions.values();
  expose(Array.from({ length: 30_000 }, (_, step) => [130 * (step % 3) - 130, 5000 + 34 * step]));
  expect([...exposure.grid.regions.values()].includes(firstRegion)).toBe(false);
  const again = expose(scatter(200).reverse());
  for (const column of ["b_ut", "e_v_per_m", "expected_corona_noise_db"]) {
    expect(again[column].toReversed()).toEqual(first[column]);
  }
});

it("rounds to significant digits whatever came before", () => {
  const random = seededRandom(3);
  const digits = new DigitRounder(4);
  for (let step = 0; step < 2000; step++) {
    const value = random.normal() * 10 ** (12 * random.uniform() - 9);
    expect(digits.round(value)).toBe(Number(value.toPrecision(4)));
  }
});
