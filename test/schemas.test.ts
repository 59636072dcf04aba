// @module-tag full
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { generateSchemas } from "../scripts/schemas.js";
import { packagePath } from "../src/domain/package.js";
import { sampleReport } from "./support/common-reports.js";

const textOf = (...parts) => readFileSync(packagePath(...parts), "utf8");

function errorsOf(name, value) {
  const validate = new Ajv({ strict: false, validateFormats: false }).compile(
    JSON.parse(textOf("schemas", `${name}.schema.json`)),
  );
  return validate(value) ? [] : validate.errors;
}

test("the committed schemas are those of the code (npm run schemas)", () => {
  for (const [name, text] of Object.entries(generateSchemas())) expect(textOf("schemas", name)).toBe(text);
});

test("the shipped pipeline files, and what a run writes, hold to them", async () => {
  for (const name of readdirSync(packagePath("pipelines")).filter((file) => file.endsWith(".yaml"))) {
    expect(errorsOf("pipeline", parse(textOf("pipelines", name)))).toEqual([]);
  }
  expect(errorsOf("pipeline", { lgos: "a" })).not.toEqual([]);
  const { out } = await sampleReport();
  for (const name of ["report", "manifest"])
    expect(errorsOf(name, JSON.parse(readFileSync(join(out, `${name}.json`), "utf8")))).toEqual([]);
});

test("the manual names every key of the pipeline file", () => {
  const manual = readdirSync(packagePath("docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => textOf("docs", file))
    .join("\n");
  const keys = new Set();
  JSON.parse(textOf("schemas", "pipeline.schema.json"), (key, value) => {
    if (key === "properties") for (const name of Object.keys(value)) keys.add(name);
    return value;
  });
  expect([...keys].filter((key) => !new RegExp(`[\`.]${key}\`|\\b${key}:`).test(manual))).toEqual([]);
});
