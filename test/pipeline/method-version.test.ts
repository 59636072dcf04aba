import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { LATEST_METHOD_VERSION } from "../../src/domain/old-rule.js";
import { packagePath } from "../../src/domain/package.js";
import { jobsOf } from "../../src/pipeline/assemble/prepare.js";
import { verify } from "../../src/pipeline/audit/verify.js";
import { inspect } from "../../src/pipeline/inspect.js";
import { nightly } from "../../src/pipeline/nightly/nightly.js";
import { reasonsToRevise } from "../../src/pipeline/nightly/reasons.js";
import { run } from "../../src/pipeline/run.js";
import { planRun } from "../../src/pipeline/settings/plan.js";
import { settingChanges } from "../../src/report/compare/provenance-changes.js";
import { logOn, nightlyJob, reportJsonOf } from "../support/nights.js";
import { manifestOf, smallCampaign } from "../support/reports.js";
import { scratch } from "../support/scratch.js";

const NEWER = LATEST_METHOD_VERSION + 1;
const OLD_KEYS = /```yaml\n([^]*?)```/.exec(readFileSync(packagePath("docs", "upgrading.md"), "utf8"))[1];

const settingsOf = async (yaml, overrides = {}) =>
  (await planRun(join(scratch({ "p.yaml": yaml }), "p.yaml"), overrides, 0)).settings;

describe("in a pipeline file", () => {
  test("the default is the latest, and version 1 gives the keys that the manual lists", async () => {
    expect(await settingsOf("")).toEqual(await settingsOf(`method_version: ${LATEST_METHOD_VERSION}`));
    expect(await settingsOf("method_version: 1")).toEqual({ ...(await settingsOf(OLD_KEYS)), method_version: 1 });
  });

  test("a key that is set outranks the version, wherever either comes from", async () => {
    const expected = { merge_order: "name", ingest: { headings: "words", side_files: "logs" } };
    const ingest = { headings: "words" };
    expect(await settingsOf("method_version: 1\ningest: { headings: words }")).toMatchObject(expected);
    expect(await settingsOf("method_version: 1\ningest:", { ingest })).toMatchObject(expected);
    expect(await settingsOf("method_version: 2\ningest: { headings: words }", { method_version: 1 })).toMatchObject(
      expected,
    );
  });

  test.each([
    [
      `method_version: ${NEWER}\nlater_key: 1`,
      `p.yaml, line 2, method_version: is newer .*found ${NEWER}\\)\\. Upgrade`,
    ],
    ["method_version: 0", "line 2, method_version: expected 1 or more"],
    ["method_version: 0.2", "line 2, method_version: expected a whole number"],
    ["method_version: 0.2.0", "line 2, method_version: expected a whole number"],
    ["method_version: 1\ningest: whole", "line 3, ingest: expected object"],
  ])("%j is refused", async (yaml, message) => {
    await expect(settingsOf(`logs: logs\n${yaml}`)).rejects.toThrow(new RegExp(message));
  });
});

test("a log's reader is given the version, and inspect reads by it", async () => {
  const found = [{ role: "log", name: "a.csv", file: { name: "a.csv" } }];
  const [job] = await jobsOf("log", { found }, await settingsOf("method_version: 1"));
  expect(job.options.method_version).toBe(1);

  const log = join(scratch({ "a.csv": "Time,Acme Serving RSRP Value\n2024-03-04 10:00:00,-90\n" }), "a.csv");
  expect(await inspect(log, { as: "log" })).toMatchObject([{ samples: 1 }]);
  expect(await inspect(log, { as: "log", method_version: 1 })).toMatchObject([{ role: null }]);
});

test("a report records its version, verifies under it, and shares no stored stage with another", async () => {
  const road = { type: "LineString", coordinates: [10.26, 10.28].map((lon) => [lon, 36.768]) };
  const { dir, options } = smallCampaign({ "roads.geojson": JSON.stringify(road), "p.yaml": OLD_KEYS });
  const stagesOf = async (method_version) => {
    const more = { pipeline: join(dir, "p.yaml"), roads: join(dir, "roads.geojson"), daily: true, method_version };
    await run({ ...options, ...more });
    const { settings, stages } = manifestOf(options.out);
    expect([settings, reportJsonOf(options.out).provenance.settings]).toMatchObject([
      { method_version },
      { method_version },
    ]);
    return stages;
  };
  // Both runs spell out every key, so only the version tells them apart.
  const [second, first] = [await stagesOf(2), await stagesOf(1)];
  expect(first.map((key) => key.split("/")[0])).toEqual(
    expect.arrayContaining(["read", "place", "summarise", "lines", "field-layers", "day", "look", "merge"]),
  );
  expect(first.filter((key) => second.includes(key) && !key.startsWith("digest/"))).toEqual([]);
  expect(await verify(options.out)).toMatchObject({ ok: true, compared: "bytes" });
});

test("verify refuses a report of a newer version, and names the line", async () => {
  const dir = scratch();
  cpSync(packagePath("test", "fixtures", "format-2", "report"), dir, { recursive: true });
  const manifest = manifestOf(dir);
  Object.assign(manifest.settings, { method_version: NEWER, later_key: 1 });
  const text = JSON.stringify(manifest, null, 2);
  writeFileSync(join(dir, "manifest.json"), text);
  const line = text.slice(0, text.indexOf("method_version")).split("\n").length;
  await expect(verify(dir)).rejects.toMatchObject({
    place: { file: join(dir, "manifest.json"), line, value: NEWER, remedy: "Upgrade Driveline." },
  });
});

test("nightly revises a day when the version alone changes", async () => {
  const { pipeline } = nightlyJob({ "a.nmf": logOn(4) }, OLD_KEYS);
  await nightly({ pipeline, method_version: 2 });
  expect((await nightly({ pipeline, method_version: 1 })).days).toMatchObject([
    { change: "revised", reasons: ["The setting method_version has changed."] },
  ]);
});

test.each([
  [undefined, undefined, false],
  [undefined, 1, false],
  [undefined, 2, false],
  [2, undefined, false],
  [undefined, 3, true],
  [1, 2, true],
  [2, 3, true],
])("with the same keys, compare and nightly take versions %s and %s to differ: %s", async (before, after, differ) => {
  const settings = await settingsOf("");
  const [a, b] = [before, after].map((method_version) =>
    JSON.parse(JSON.stringify({ version: "0.2.0", inputs: [], settings: { ...settings, method_version } })),
  );
  expect(settingChanges(a, b).map(({ name }) => name)).toEqual(differ ? ["method_version"] : []);
  expect(reasonsToRevise(a, b, new Set())).toEqual(differ ? ["The setting method_version has changed."] : []);
});
