import { mkdir, writeFile } from "node:fs/promises";
import { dirname, extname } from "node:path";
import { codeOf, InputError } from "../domain/errors.js";
import { packagePath } from "../domain/package.js";
import { roundSignificant } from "../domain/round.js";
import { cellOf, type Table } from "../domain/table.js";
import type { Figure } from "../models/model.js";
import { MODELS } from "../models/models.js";
import { listModels, runModel } from "../pipeline/run-model.js";
import { printable, printTable, type TextFormat } from "./output.js";

export interface ModelOptions {
  format: TextFormat;
  table?: string;
  plot?: string;
}

/** These are fewer digits than a double holds, which hides last-bit differences between machines. */
const SIGNIFICANT_DIGITS: Record<TextFormat, number> = { table: 6, csv: 10, json: 10 };

/** The system's error codes for a path that the user must correct, as opposed to a full disk. */
const BAD_PATH = new Set(["EACCES", "EEXIST", "EISDIR", "ENOENT", "ENOTDIR", "EPERM", "EROFS", "ENAMETOOLONG"]);

export async function modelAction(
  name: string | undefined,
  spec: string | undefined,
  options: ModelOptions,
): Promise<void> {
  if (name === undefined) return printModels(options.format);
  if (!Object.hasOwn(MODELS, name)) {
    throw new InputError("there is no such model", { value: name, remedy: await modelGuide("NAME") });
  }
  if (spec === undefined) throw new InputError(`the model ${name} needs a spec`, { remedy: await modelGuide(name) });
  if (options.plot !== undefined && extname(options.plot).toLowerCase() !== ".svg") {
    throw new InputError("draws only SVG", { key: "--plot", value: options.plot, remedy: "End the name with .svg." });
  }

  const { tables, plot, warnings = [] } = await runModel(name, spec);
  const table = options.table === undefined ? tables[0] : tables.find((one) => one.name === options.table);
  if (!table) {
    const remedy = `Name one of: ${tableNames(tables)}.`;
    throw new InputError("this spec gives no such table", { key: "--table", value: options.table, remedy });
  }
  if (options.plot !== undefined) await writePlot(plot, options.plot);

  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
  printTable(rounded(table, SIGNIFICANT_DIGITS[options.format]), options.format);
  if (options.format === "table" && options.table === undefined && tables.length > 1) {
    console.error(`This is the table ${table.name}. --table prints another: ${tableNames(tables.slice(1))}.`);
  }
}

const tableNames = (tables: readonly Table[]): string => tables.map(({ name }) => name).join(", ");

const examplePath = (name: string): string => packagePath("examples", "models", `${name}.yaml`);

async function printModels(format: TextFormat): Promise<void> {
  const columns = [
    { name: "name", type: "text", description: "The model" },
    { name: "summary", type: "text", description: "What it gives" },
  ] as const;
  printTable({ columns, rows: await listModels() }, format);
  console.error(`Each has an example spec: ${examplePath("NAME")}`);
}

async function modelGuide(name: string): Promise<string> {
  const lines = (await listModels()).map((model) => `  ${model.name.padEnd(10)} ${model.summary}`);
  return `Start from the example ${examplePath(name)}. The models are:\n${lines.join("\n")}`;
}

function rounded({ columns, rows }: Table, digits: number): Pick<Table, "columns" | "rows"> {
  const roundRow = (row: object): object =>
    Object.fromEntries(
      columns.map((column) => {
        const cell = cellOf(row, column);
        if (typeof cell !== "number" || column.type === "integer") return [column.name, cell];
        return [column.name, Number.isFinite(cell) ? roundSignificant(cell, digits) : null];
      }),
    );
  return { columns, rows: rows.map(roundRow) };
}

async function writePlot(figure: Figure, file: string): Promise<void> {
  const { renderModelPlot } = await import("../models/plot/figure.js");
  const svg = renderModelPlot(figure);
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, svg);
  } catch (error) {
    if (!BAD_PATH.has(codeOf(error) ?? "")) throw error;
    throw new InputError(`cannot be written (${codeOf(error)})`, { file, remedy: "Give --plot another path." });
  }
}
