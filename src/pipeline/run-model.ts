import { dirname, resolve } from "node:path";
import { InputError } from "../domain/errors.js";
import { readModelData } from "../models/data-file.js";
import { checkSettings, type KeyLocator, parseSettingsFile } from "../ingest/settings-file.js";
import type { DataRow, Model, ModelResult } from "../models/model.js";
import { MODELS } from "../models/models.js";

/** The physics models that `runModel` takes, each with a line on what it gives. */
export async function listModels(): Promise<{ name: string; summary: string }[]> {
  const models = await Promise.all(Object.keys(MODELS).map(loadModel));
  return models.map(({ name, summary }) => ({ name, summary }));
}

/**
 * Runs a physics model on a spec, given as an object or as the path of a YAML or JSON file. A data file that the spec
 * names is found from the spec's folder, or for an object from the working folder. Figures are left unrounded.
 *
 * @throws InputError for an unknown model, or a spec that is malformed, impossible or too much work.
 */
export async function runModel(name: string, specOrFile: object | string): Promise<ModelResult> {
  const model = await loadModel(name);
  const isFile = typeof specOrFile === "string";
  const { value, locate } = isFile ? await parseSettingsFile(specOrFile) : { value: specOrFile, locate: () => ({}) };
  const spec = checkSettings(value, model.spec, locate);
  try {
    const data: Record<string, DataRow[]> = {};
    for (const file of model.files?.(spec) ?? []) {
      data[file.key] = await readModelData({ ...file, path: resolve(isFile ? dirname(specOrFile) : ".", file.path) });
    }
    return model.run(spec, data);
  } catch (error) {
    throw withSpecLine(error, locate);
  }
}

async function loadModel(name: string): Promise<Model> {
  if (Object.hasOwn(MODELS, name)) return (await MODELS[name]()).model;
  const remedy = `Name one of: ${Object.keys(MODELS).join(", ")}.`;
  throw new InputError("there is no such model", { value: name, remedy });
}

/** A model knows only the key at fault, such as `wires[1].x_m`; this adds the file and line. */
function withSpecLine(error: unknown, locate: KeyLocator): unknown {
  if (!(error instanceof InputError) || error.place.file !== undefined) return error;
  const path = error.place.key?.match(/[^.[\]]+/g)?.map((step) => (/^\d+$/.test(step) ? Number(step) : step));
  const { file, line } = locate(path ?? []);
  return new InputError(error.problem, { ...error.place, file, line: path && line });
}
