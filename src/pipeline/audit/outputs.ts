import { join } from "node:path";
import type { InputIdentity } from "../../domain/provenance.js";
import { readIfThere, resolveStored, staysInside } from "../../store/files.js";
import { sha256OfFile } from "../../store/hash.js";
import { type FileRecord, type Manifest, MANIFEST_FILE, type ManifestView } from "../../store/manifest.js";
import { viewsSql } from "../../store/views.js";
import type { AssembledReport } from "../assemble/assemble.js";
import { recordOf, VIEWS_FILE } from "../assemble/report-folder.js";
import { type Difference, figureDifferences, notJson, parseJson } from "./difference.js";

const CHANGED = "has been changed since it was written";

export interface FileCheck {
  altered: Difference[];
  absentViewFiles: number;
  /** The views whose files are all there, and unchanged. */
  wholeViews: ManifestView[];
}

/**
 * The report's files and views that are not what its manifest says. A report may travel without its store, so a view's
 * file that is absent is only counted.
 */
export function checkFiles(dir: string, manifest: Manifest): FileCheck {
  const hashOf = (folder: string, path: string): string | undefined =>
    staysInside(path) ? sha256OfFile(join(folder, path)) : undefined;
  const store = resolveStored(dir, manifest.store);
  const altered: Difference[] = [];
  let absentViewFiles = 0;
  for (const { path, sha256 } of manifest.outputs) {
    const found = hashOf(dir, path);
    if (found !== sha256) altered.push({ kind: "output", name: path, problem: found ? CHANGED : "is missing" });
  }
  const wholeViews = new Set(manifest.views);
  for (const view of manifest.views) {
    const { name, files } = view;
    for (const { path, sha256 } of files) {
      const found = hashOf(store, path);
      if (found !== sha256) wholeViews.delete(view);
      if (!found) absentViewFiles++;
      else if (found !== sha256)
        altered.push({ kind: "view", name, problem: `has a file that ${CHANGED}: ${manifest.store}/${path}` });
    }
  }
  return { altered, absentViewFiles, wholeViews: [...wholeViews] };
}

/** Compares a rebuild by the same build with the manifest's hashes, and with the figures in report.json. */
export function rebuiltDifferences(dir: string, manifest: Manifest, rebuilt: AssembledReport): Difference[] {
  const { views } = rebuilt;
  const files = new Map(rebuilt.files).set(VIEWS_FILE, viewsSql({ ...manifest, views }, manifest.store));
  const byPath = (all: FileRecord[]): Map<string, string> =>
    new Map(all.map((file) => [file.path, JSON.stringify(file)]));
  const origin = (version: string, inputs: InputIdentity[]): Map<string, string> =>
    new Map([
      [
        MANIFEST_FILE,
        JSON.stringify([version, inputs.map((input) => [input.role, input.name, input.sha256, input.size_bytes])]),
      ],
    ]);
  const byView = (all: Manifest["views"]): Map<string, string> =>
    new Map(all.map((view) => [view.name, JSON.stringify(view)]));
  return [
    ...mismatches(
      "output",
      origin(manifest.program_version, manifest.inputs),
      origin(rebuilt.provenance.version, rebuilt.provenance.inputs),
    ),
    ...mismatches(
      "output",
      byPath(manifest.outputs),
      byPath([...files].map(([path, content]) => recordOf(path, content))),
    ),
    ...mismatches("view", byView(manifest.views), byView(views)),
    ...changedFigures(readIfThere(join(dir, "report.json")), Buffer.from(files.get("report.json")!)),
  ];
}

function mismatches(
  kind: Difference["kind"],
  recorded: Map<string, string>,
  rebuilt: Map<string, string>,
): Difference[] {
  const names = [...new Set([...recorded.keys(), ...rebuilt.keys()])].filter(
    (name) => recorded.get(name) !== rebuilt.get(name),
  );
  return names.map((name) => {
    if (!recorded.has(name)) return { kind, name, problem: "is rebuilt, but the manifest does not list it" };
    return {
      kind,
      name,
      problem: rebuilt.has(name) ? "comes out otherwise when rebuilt" : "is not made by the rebuild",
    };
  });
}

function changedFigures(reported: Buffer | undefined, rebuilt: Buffer): Difference[] {
  if (!reported || reported.equals(rebuilt)) return [];
  const figures = parseJson(reported);
  return figures === undefined ? [notJson("report.json")] : [...figureDifferences(figures, parseJson(rebuilt), "all")];
}
