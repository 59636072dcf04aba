import { describe, expect, it } from "vitest";
import { z } from "zod";
import { assume, conductorsOf } from "../../src/exposure/assumption.js";
import { checkExposure } from "../../src/exposure/check.js";
import { conductorsSpec } from "../../src/exposure/line-specs.js";
import { exposureSettings } from "../../src/exposure/settings.js";
import { TOWER_LIBRARY } from "../../src/exposure/tower-library.js";
import { Network } from "../../src/geo/network.js";
import { checkSettings } from "../../src/ingest/settings-file.js";
import { THESIS_LINE, wire } from "../physics/fields/support.js";
import { lineThrough, northward } from "./support.js";

const own = { conductors: THESIS_LINE };
const assumed = (facts, settings = {}) =>
  assume(lineThrough("7", northward(), facts), exposureSettings.parse(settings));

it("gives plain JSON that parses to itself, and has a JSON Schema", () => {
  const spark_gaps = [{ tower: 12, strength_dbuv_per_m_mhz: 60 }];
  const settings = exposureSettings.parse({ tower_types: { own }, overrides: [{}], spark_gaps, field_coupling: {} });
  expect(exposureSettings.parse(JSON.parse(JSON.stringify(settings)))).toEqual(settings);
  expect(z.toJSONSchema(exposureSettings, { io: "input" }).properties).toHaveProperty("weather");
});

it("refuses a wire at the height of the antenna", () => {
  const settings = { tower_types: { low: { conductors: [wire({ height_m: 2 })] } } };
  expect(() => checkSettings(settings, exposureSettings)).toThrow("tower_types.low.conductors[0].height_m");
});

describe("the tower library", () => {
  it("holds the thesis's line, and only towers that can exist", () => {
    expect(TOWER_LIBRARY.get("150kv-single")).toMatchObject({ conductors: THESIS_LINE, sag_m: 24 - 16 });
    for (const { conductors } of TOWER_LIBRARY.values()) expect(conductorsSpec.parse(conductors)).toEqual(conductors);
  });

  it.each([
    [{ voltageKv: 38, cables: 3 }, "33kv-single", 38],
    [{ voltageKv: 220, cables: 6 }, "225kv-double", 220],
    [{ voltageKv: 110, cables: 5 }, "110kv-single", 110],
    [{ voltageKv: 765, cables: null, circuits: 4 }, "400kv-double", 765],
    [{ voltageKv: null, cables: null }, "150kv-single", 150],
  ])("chooses for %j", (facts, typeName, voltageKv) => {
    expect(assumed(facts)).toMatchObject({ typeName, voltageKv });
  });

  it("takes a line's bundle for its phases only", () => {
    const conductors = conductorsOf(assumed({ voltageKv: 225, subconductors: 3 }));
    expect(conductors.map((one) => one.subconductors)).toEqual([3, 3, 3, undefined, undefined]);
  });
});

describe("overrides", () => {
  it("apply key by key, the later first", () => {
    const overrides = [
      { current_a: 10, circuits: 2 },
      { match: { id: 7 }, current_a: 20 },
      { match: { id: 7, voltage_kv: 90 }, current_a: 30 },
    ];
    const reason = "type by the voltage in the file; current from an override";
    expect(assumed({}, { overrides })).toMatchObject({ typeName: "150kv-double", currentA: 20, reason });
  });

  it("leave a user's type as written", () => {
    const settings = { tower_types: { own }, overrides: [{ match: { name: "North" }, tower_type: "own" }] };
    expect(conductorsOf(assumed({ name: "North", voltageKv: 90, subconductors: 2 }, settings))).toEqual(THESIS_LINE);
  });
});

describe("checkExposure", () => {
  const network = Network.of([
    { ...lineThrough("way/1", northward(), { name: "Radès-Hammamet" }), towerRefs: ["12", "13"] },
    { ...lineThrough("way/2", northward(500)), towerRefs: ["13"] },
  ]);
  const check = (settings) => checkExposure(network, exposureSettings.parse(settings));
  const gapAt = (tower) => ({ spark_gaps: [{ tower, strength_dbuv_per_m_mhz: 60 }] });

  it.each([
    [{ overrides: [{ tower_type: "150kV-single" }] }, /overrides\[0\]\.tower_type.*Did you mean "150kv-single"/],
    [{ overrides: [{ tower_type: "constructor" }] }, /names no tower type/],
    [{ overrides: [{ match: { id: "way/22" } }] }, /match\.id.*Did you mean "way\/2"/],
    [{ overrides: [{ match: { name: "Rades-Hammamet" } }] }, /match\.name.*Did you mean "Radès-Hammamet"/],
    [gapAt("way/1/410"), /spark_gaps\[0\]\.tower: names no tower.*Did you mean "way\/1\//],
    [gapAt(13), /number of 2 towers.*"way\/1\/2" or "way\/2\/1"/],
  ])("refuses %j", (settings, message) => expect(() => check(settings)).toThrow(message));

  it("warns of settings that have no effect, and of no others", () => {
    expect(check({ ...gapAt(12), overrides: [{ match: { id: "way/2" }, current_a: 5 }] })).toEqual([]);
    const idle = {
      ...gapAt("way/2/41"),
      weather: "rain",
      tower_types: { own },
      overrides: [{ match: { voltage_kv: 90 } }],
    };
    expect(check(idle)).toEqual(
      [/matches no line/, /tower type "own"/, /quiet in rain/].map((text) => expect.stringMatching(text)),
    );
  });
});
