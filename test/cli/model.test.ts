// @module-tag full
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import sax from "sax";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { packagePath } from "../../src/domain/package.js";
import { MODELS } from "../../src/models/models.js";
import { drivelineHere } from "../support/command.js";
import { scratch } from "../support/scratch.js";

const EXAMPLES = packagePath("examples", "models");
const SPECS = readdirSync(EXAMPLES).filter((file) => file.endsWith(".yaml"));
const ANTENNA = ["model", "antenna", join(EXAMPLES, "antenna.yaml")];

describe("driveline model", () => {
  it.each(SPECS)("runs and draws the example %s", async (file) => {
    const plot = join(scratch(), "new", "plot.svg");
    const { status, stdout, stderr } = await drivelineHere([
      "model",
      file.split(/[-.]/)[0],
      join(EXAMPLES, file),
      "--format",
      "json",
      "--plot",
      plot,
    ]);
    expect(status, stderr).toBe(0);
    expect(Object.values(JSON.parse(stdout)[0]).some(Number.isFinite)).toBe(true);
    const svg = readFileSync(plot, "utf8");
    sax.parser(true).write(svg).close();
    expect(svg).toContain("<path");
    expect(svg).not.toMatch(/NaN|undefined/);
  });

  it("lists the models, each of which has an example and describes its keys", async () => {
    const { status, stdout, stderr } = await drivelineHere(["model", "--format", "json"]);
    expect([status, stderr]).toEqual([0, expect.stringContaining(EXAMPLES)]);
    expect(JSON.parse(stdout).map(({ name }) => name)).toEqual(Object.keys(MODELS));
    for (const [name, load] of Object.entries(MODELS)) {
      expect(SPECS).toContain(`${name}.yaml`);
      const { properties } = z.toJSONSchema((await load()).model.spec, { io: "input" });
      for (const [key, { description }] of Object.entries(properties))
        expect(description, `${name}: ${key}`).toBeTruthy();
    }
  });

  it("prints the table that is named, as CSV, with warnings apart", async () => {
    const { stdout, stderr } = await drivelineHere([...ANTENNA, "--table", "directivity", "--format", "csv"]);
    expect(stdout).toMatch(/^elements,directivity_dbi,.*\r?\n1,.*\r?\n4,.*\r?\n$/);
    expect(stderr).toMatch(/^warning: .*thick/);
  });

  it.each([
    [["model", "toString", "x.yaml"], /no such model.*examples[^]*crosstalk/],
    [["model", "link"], /needs a spec.*link\.yaml/],
    [["model", "link", "absent.yaml"], /absent.yaml: cannot be read/],
    [[...ANTENNA, "--plot", "a.png"], /--plot: draws only SVG/],
    [[...ANTENNA, "--plot", join(ANTENNA[2], "a.svg")], /a.svg: cannot be written/],
    [[...ANTENNA, "--table", "x", "--plot", "a.svg"], /--table: .*resonances, match/],
    [["model", "crosstalk", "touching.yaml"], /touching.yaml, line 4, wires\[1\]: touches wires\[0\]/],
    [["model", "link", "misspelt.json"], /misspelt.json, line 2, sead: .*"seed"/],
  ])("refuses bad usage or input and writes nothing: %#", async (args, message) => {
    const wire = "  - { x_m: 0, height_m: 1, radius_m: 0.01 }\n";
    const cwd = scratch({ "touching.yaml": `length_m: 1\nwires:\n${wire}${wire}`, "misspelt.json": '{\n"sead": 1}' });
    const { status, stdout, stderr } = await drivelineHere(args, { cwd });
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(message)]);
    expect(existsSync(join(cwd, "a.svg"))).toBe(false);
  });
});
