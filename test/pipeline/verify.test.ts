import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { packagePath } from "../../src/domain/package.js";
import { verify } from "../../src/pipeline/audit/verify.js";
import { run } from "../../src/pipeline/run.js";
import { driveline } from "../support/cli.js";
import { drivelineHere, sqlHere } from "../support/command.js";
import { crossing, NORTH_LINE } from "../support/nemo.js";
import { bytesOf, filesIn, flipped, manifestOf, smallCampaign } from "../support/reports.js";
import { scratch } from "../support/scratch.js";

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");
const named = ({ differences }, kind) => [
  ...new Set(differences.filter((found) => found.kind === kind).map(({ name }) => name)),
];

async function reported(files = {}, settings = {}) {
  const campaign = smallCampaign(files);
  await run({ ...campaign.options, ...settings });
  return { ...campaign, ...campaign.options };
}

test("the manifest has the hash of every input and output, and an untouched report verifies untouched", async () => {
  const { out } = await reported({}, { analysis: { zone_m: 60 } });
  const { inputs, outputs, settings } = manifestOf(out);
  for (const file of [...inputs, ...outputs]) expect(file.sha256).toBe(sha256(readFileSync(join(out, file.path))));
  expect([...outputs.map(({ path }) => path), "manifest.json"].sort()).toEqual(
    filesIn(out).filter((path) => !path.startsWith("store")),
  );
  expect([inputs.length, settings.analysis.zone_m, settings.join.search_radius_m]).toEqual([3, 60, 1000]);

  const [files, keep] = [filesIn(out), join(scratch(), "again")];
  expect(driveline(["verify", out, "--keep", keep])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Verified/),
  });
  expect([filesIn(out), bytesOf(keep)]).toEqual([files, bytesOf(out)]);
});

test("a changed byte in an input fails by name, with the figures that it moves", async () => {
  const { out, logs } = await reported();
  writeFileSync(join(logs, "a.nmf"), crossing().replace("-70,-70", "-70,-90"));
  const { status, stdout } = await drivelineHere(["verify", out]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^input a\.nmf has changed/m);
  expect(stdout).toMatch(/^figure .*GSM rxlev_dbm 200-500.* is -7[\d.]+ in the report, and -7[\d.]+ when rebuilt/m);
  expect(stdout).not.toContain("input b.nmf");
});

test("a changed byte in any output or view fails by name", async () => {
  const { out } = await reported();
  const { outputs, views } = manifestOf(out);
  for (const [kind, name, path] of [
    ...outputs.map(({ path }) => ["output", path, path]),
    ["view", "samples", `store/${views[0].files[1].path}`],
  ]) {
    const whole = readFileSync(join(out, path));
    writeFileSync(join(out, path), flipped(join(out, path)));
    expect(named(await verify(out), kind)).toEqual([name]);
    writeFileSync(join(out, path), whole);
  }
});

test("a forged figure fails even with the manifest forged to match, and so do forged settings", async () => {
  const { out } = await reported();
  const [honest, manifest] = [readFileSync(join(out, "report.json"), "utf8"), manifestOf(out)];
  const report = JSON.parse(honest);
  report.inference.headline.verdict = "improved";
  const forged = JSON.stringify(report);
  const outputs = manifest.outputs.map((file) =>
    file.path === "report.json" ? { ...file, sha256: sha256(forged) } : file,
  );
  writeFileSync(join(out, "report.json"), forged);
  writeFileSync(join(out, "manifest.json"), JSON.stringify({ ...manifest, outputs }));
  expect(named(await verify(out), "figure")).toContain("inference.headline.verdict");

  writeFileSync(join(out, "report.json"), honest);
  manifest.settings.analysis.zone_m = 40;
  writeFileSync(join(out, "manifest.json"), JSON.stringify(manifest));
  expect(named(await verify(out), "output")).toContain("report.html");
});

test("a report verifies without its store", async () => {
  const { out } = await reported();
  rmSync(join(out, "store"), { recursive: true });
  expect(await drivelineHere(["verify", out])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("missing from the report's store"),
  });
});

test.each([
  ["log", "logs/bad.nmfs", "NMFS"],
  ["file of lines", "lines/bad.geojson", '{"type": "FeatureCollection", "features": ['],
])("a refused %s may be deleted or mended, and the report still verifies", async (_, path, content) => {
  const { dir, options } = smallCampaign({ [path]: content, "lines/good.geojson": NORTH_LINE });
  const { out, refused } = await run({ ...options, lines: join(dir, "lines") });
  expect([refused.length, (await verify(out)).refused_gone]).toEqual([1, []]);
  writeFileSync(join(dir, path), crossing({ level: -50 }));
  expect(await verify(out)).toMatchObject({ ok: true, refused_gone: [refused[0].name] });
  rmSync(join(dir, path));
  expect(await drivelineHere(["verify", out])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("The report refused"),
  });
});

test("moved inputs are named as missing, and found by hash under any name", async () => {
  const { out, logs } = await reported();
  const elsewhere = scratch({ "old.zip": zipSync({ "x/renamed.txt": readFileSync(join(logs, "a.nmf")) }) });
  renameSync(join(logs, "b.nmf"), join(elsewhere, "a.nmf"));
  rmSync(logs, { recursive: true });
  expect(named(await verify(out), "input")).toEqual(["a.nmf", "b.nmf"]);
  expect((await drivelineHere(["verify", out, "--inputs", elsewhere])).status).toBe(0);
});

test("a bundle verifies alone, reruns from its pipeline file, and fails by name when changed", async () => {
  const bundle = join(scratch(), "audit.zip");
  const { dir, flags, options } = smallCampaign({ "logs/2/a.nmf": crossing({ level: -60 }), "logs/bad.nmfs": "NMFS" });
  expect(driveline(["run", ...flags, "--store", join(dir, "shared store"), "--bundle", bundle]).status).toBe(3);
  const bytes = bytesOf(options.out);
  rmSync(dir, { recursive: true });
  expect(driveline(["verify", bundle], { env: { ...process.env, TZ: "Asia/Kathmandu" } }).status).toBe(0);

  const entries = unzipSync(readFileSync(bundle));
  const unpacked = scratch(entries);
  expect(await sqlHere(join(unpacked, "report"), "SELECT count(*) n FROM samples")).toEqual([{ n: 153 }]);
  const again = await run({ pipeline: join(unpacked, "pipeline.yaml") });
  expect(bytesOf(again.out).samples).toBe(bytes.samples);

  writeFileSync(bundle, zipSync({ ...entries, "inputs/logs/b.nmf": Buffer.from(crossing()) }, { level: 0 }));
  expect(named(await verify(bundle), "input")).toEqual(["b.nmf"]);
  writeFileSync(bundle, zipSync({ ...entries, "../outside.txt": Buffer.from("x") }, { level: 0 }));
  await expect(verify(bundle)).rejects.toThrow(/leads out of it/);
});

test("a bundle's program gives the same bytes with only Node, and verify checks it without running it", async () => {
  const bundle = join(scratch(), "audit.zip");
  const { dir, options } = smallCampaign();
  await run({ ...options, bundle });
  const [bytes, { program_build }] = [bytesOf(options.out), manifestOf(options.out)];
  rmSync(dir, { recursive: true });
  const entries = unzipSync(readFileSync(bundle));
  expect(sha256(entries["program/dist/SHA256SUMS"])).toBe(program_build);
  expect(Object.keys(entries).filter((path) => /duckdb|gdal3/.test(path) && path.includes("node_modules"))).toEqual([]);

  const cwd = scratch(entries);
  const manual = readFileSync(packagePath("docs", "operations.md"), "utf8");
  const [, commands] = /^unzip .*\n([^]*?)```/m.exec(manual);
  const env = { PATH: `${dirname(process.execPath)}:/usr/bin:/bin` };
  const printed = execFileSync("sh", ["-ec", commands], { cwd: join(cwd, "program"), env, encoding: "utf8" });
  const listLine = `${program_build}  dist/SHA256SUMS`;
  expect(printed.split("\n").slice(0, 3)).toEqual([listLine, listLine, expect.stringMatching(/^Verified.*same bytes/)]);
  execFileSync(process.execPath, ["program/dist/cli.js", "verify", "report", "--jobs", "2"], { cwd, env });
  expect(bytesOf(join(cwd, "rebuilt"))).toEqual(bytes);

  const trace = join(scratch(), "ran");
  const code = Buffer.from(`import("node:fs").then((fs) => fs.writeFileSync(${JSON.stringify(trace)}, ""));`);
  delete entries["program/dist/fields.wasm"];
  writeFileSync(bundle, zipSync({ ...entries, "program/dist/cli.js": code, "program/extra.js": code }, { level: 0 }));
  const changed = ["program/dist/cli.js", "program/dist/fields.wasm", "program/extra.js"];
  expect([named(await verify(bundle), "bundle"), existsSync(trace)]).toEqual([changed, false]);
});

test("a bundle has GDAL where the lines needed it, even when they came from the store", async () => {
  // About the course of `NORTH_LINE`, in UTM zone 32.
  const geometry = {
    type: "LineString",
    coordinates: [
      [613_360, 4_069_000],
      [613_347, 4_070_000],
    ],
  };
  const crs = { type: "name", properties: { name: "EPSG:32632" } };
  const projected = { type: "FeatureCollection", crs, features: [{ type: "Feature", properties: {}, geometry }] };
  const { options } = smallCampaign({ "lines.geojson": JSON.stringify(projected) });
  const bundle = join(scratch(), "audit.zip");
  expect((await run(options)).samples_in_zone).toBeGreaterThan(0);
  await run({ ...options, bundle });
  const cwd = scratch(unzipSync(readFileSync(bundle)));
  const printed = execFileSync(process.execPath, ["program/dist/cli.js", "verify", "report"], { cwd, env: {} });
  expect(String(printed)).toMatch(/^Verified.*same bytes/);
});
