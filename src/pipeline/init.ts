import { existsSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../domain/errors.js";
import type { InputRole } from "../domain/provenance.js";
import { discover } from "../ingest/files/discover.js";
import { guessRole } from "../ingest/files/guess-role.js";
import { openSource } from "../ingest/files/open.js";
import { portablePath, unlessMissing } from "../store/files.js";
import { isStore } from "../store/open-store.js";
import { isReportFolder } from "../store/publish.js";
import { ROLES } from "./inputs/input.js";
import { DEFAULT_PIPELINE } from "./settings/default-file.js";
import { pipelineTemplate } from "./settings/template.js";

export interface InitOptions {
  /** The file to write; `driveline.yaml` in the folder if left out. */
  output?: string;
  /** Write over a file that is there. */
  force?: boolean;
}

export interface InitResult {
  file: string;
  /** How many files of each role were found. */
  found: Record<InputRole, number>;
}

/** Writes a commented pipeline file for the logs, tracks, lines and sites in a folder, told apart by their content. */
export async function init(folder = ".", { output, force = false }: InitOptions = {}): Promise<InitResult> {
  const root = resolve(folder);
  const file = resolve(output ?? join(root, DEFAULT_PIPELINE));
  for (const dir of [root, dirname(file)]) {
    if (!unlessMissing(() => statSync(dir))?.isDirectory())
      throw new InputError("is not a folder", { file: dir, remedy: "Name one that exists." });
  }
  if (!force && existsSync(file))
    throw new InputError("is there already", { file, remedy: "Give --force to write over it, or --output FILE." });

  const roles = new Map<string, Set<InputRole>>();
  const found = { log: 0, gps: 0, lines: 0, sites: 0, roads: 0 };
  for (const input of (await discover([root], (dir) => isReportFolder(dir) || isStore(dir))).files) {
    const role = await guessRole(openSource(input));
    if (!role) continue;
    found[role]++;
    for (const path of pathAndParents(input.path, root))
      roles.set(path, (roles.get(path) ?? new Set<InputRole>()).add(role));
  }

  // A folder of one role is named whole, so that files added to it are picked up.
  const hasOneRole = (path: string): boolean => roles.get(path)?.size === 1;
  const isNamed = (path: string): boolean =>
    !pathAndParents(dirname(path), root).some(hasOneRole) && (hasOneRole(path) || statSync(path).isFile());
  const named = [...roles.keys()].filter(isNamed);
  const pathsOf = (role: InputRole): string[] =>
    named.filter((path) => roles.get(path)!.has(role)).map((path) => portablePath(dirname(file), path));
  writeFileSync(
    file,
    pipelineTemplate(Object.fromEntries(ROLES.map((role) => [role, pathsOf(role)])) as Record<InputRole, string[]>),
  );
  return { file, found };
}

/** Lists the path and each folder above it, up to but not including the root. */
function pathAndParents(path: string, root: string): string[] {
  return path === root || dirname(path) === path ? [] : [path, ...pathAndParents(dirname(path), root)];
}
