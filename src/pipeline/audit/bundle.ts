/** A bundle is a zip file with `inputs/`, `report/` (its store too), `program/` and `pipeline.yaml`. */
import { randomBytes } from "node:crypto";
import { createReadStream, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { stringify } from "yaml";
import { ZipFile } from "yazl";
import { InputError } from "../../domain/errors.js";
import { openSource } from "../../ingest/files/open.js";
import type { Disk } from "../../store/disk.js";
import { MANIFEST_FILE } from "../../store/manifest.js";
import { STORE_MARKER } from "../../store/open-store.js";
import type { Store } from "../../store/store.js";
import { viewsSql } from "../../store/views.js";
import type { AssembledReport } from "../assemble/assemble.js";
import { type ReportFolder, manifestText, recordOf, VIEWS_FILE } from "../assemble/report-folder.js";
import { hasChanged, type Input } from "../inputs/input.js";
import { BUNDLED_PROGRAM, programFiles } from "./program.js";

export const BUNDLED_REPORT = "report";
const KEY_OF_ROLE = { log: "logs", gps: "gps", lines: "lines", sites: "sites", roads: "roads" } as const;
const WRITE_BYTES = 2 ** 22;

/**
 * An input's path in the bundle. Backslashes and colons are escaped: zip readers and Windows take them as separators.
 */
function pathOf({ role, name }: Pick<Input, "role" | "name">): string {
  return `inputs/${KEY_OF_ROLE[role]}/${name.replace(/[%\\:]/g, encodeURIComponent)}`;
}

export async function writeBundle(
  file: string,
  assembled: AssembledReport,
  reportFolder: ReportFolder,
  store: Store,
  disk: Disk,
): Promise<void> {
  const inputs = assembled.inputs.filter((input) => "sha256" in input);
  const program = programFiles(assembled.inputs.flatMap(({ libraries = [] }) => libraries));
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  zip.on("error", (error) => output.destroy(error));
  // A zip file holds local time, so the same fields give the same bytes in every zone.
  const stamp = { mtime: new Date(2000, 0, 1), mode: 0o100644, forceDosTimestamp: true, compressionLevel: 3 };
  const addStream = (path: string, size: number, open: () => Readable): void =>
    zip.addReadStreamLazy(path, { ...stamp, size }, (give) =>
      give(
        null,
        open().on("error", (error) => output.destroy(error)),
      ),
    );

  zip.addBuffer(Buffer.from(pipelineText(inputs, reportFolder)), "pipeline.yaml", stamp);
  for (const [path, content] of relocated(reportFolder))
    zip.addBuffer(Buffer.from(content), `${BUNDLED_REPORT}/${path}`, stamp);
  zip.addFile(join(store.dir, STORE_MARKER), `${BUNDLED_REPORT}/store/${STORE_MARKER}`, stamp);
  for (const [path, size] of new Map(
    assembled.views.flatMap((view) => view.files.map((file) => [file.path, file.size_bytes])),
  )) {
    addStream(`${BUNDLED_REPORT}/store/${path}`, size, () => createReadStream(join(store.dir, path)));
  }
  for (const input of inputs)
    addStream(pathOf(input), input.size_bytes, () => Readable.from(openSource(input.file).chunks()));
  for (const [path, installed] of program)
    addStream(`${BUNDLED_PROGRAM}/${path}`, statSync(installed).size, () => createReadStream(installed));
  zip.end();

  const temporary = `${file}.${randomBytes(4).toString("hex")}.part`;
  try {
    disk.makeFolder(dirname(file));
    await writeStream(output, temporary, disk);
    const changed = inputs.find(hasChanged);
    if (changed)
      throw new InputError("changed before it could be bundled", { file: changed.name, remedy: "Run again." });
    await disk.sync(temporary);
    disk.rename(temporary, file);
  } finally {
    disk.remove(temporary);
  }
}

async function writeStream(stream: Readable, path: string, disk: Disk): Promise<void> {
  const held: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    held.push(chunk);
    if ((size += chunk.length) < WRITE_BYTES) continue;
    disk.append(path, Buffer.concat(held.splice(0)));
    size = 0;
  }
  disk.append(path, Buffer.concat(held));
}

/** The report's files, with its paths leading to where things lie in the bundle. */
function relocated({ manifest, files }: ReportFolder): ReportFolder["files"] {
  const sql = viewsSql(manifest, "store");
  const moved = {
    ...manifest,
    inputs: manifest.inputs.map((input) => ({ ...input, path: `../${pathOf(input)}`, entry: [] })),
    outputs: manifest.outputs.map((output) => (output.path === VIEWS_FILE ? recordOf(VIEWS_FILE, sql) : output)),
    store: "store",
  };
  return new Map(files).set(VIEWS_FILE, sql).set(MANIFEST_FILE, manifestText(moved));
}

function pipelineText(inputs: Input[], { manifest }: ReportFolder): string {
  const folders = Object.fromEntries(inputs.map(({ role }) => [KEY_OF_ROLE[role], `inputs/${KEY_OF_ROLE[role]}`]));
  const settings = stringify({ ...folders, out: "rebuilt", ...manifest.settings }, { aliasDuplicateObjects: false });
  return `# The settings that made the report in this bundle, with Driveline ${manifest.program_version}.\n${settings}`;
}
