import { readdir } from "node:fs/promises";
import { dirname, join, posix } from "node:path";
import { InputError, StrayFileError } from "../../domain/errors.js";
import { compareText } from "../../domain/order.js";
import { readWhole } from "../files/content.js";
import type { FileError } from "../files/discover.js";
import { addTo } from "../files/groups.js";
import { openSource } from "../files/open.js";
import type { InputFile, Source } from "../source.js";

/** The other parts of a format in several files: by ending, or for a File Geodatabase by whole name. */
export type Sidecars = Partial<Record<string, Source>>;

/** A format in several files, told by their names. */
interface MultiFileFormat {
  noun: string;
  main: RegExp;
  /** The first group is the part's key in `Sidecars`. One that has no key is accepted, but not read. */
  part: RegExp;
  /** Indexes and metadata, which a shell's `lines.*` names along with the rest. */
  unneeded: RegExp;
  /** The parts have the same name as the main file, up to their endings. */
  sharesStem: boolean;
}

// prettier-ignore
const MULTI_FILE_FORMATS: MultiFileFormat[] = [
  { noun: "a shapefile", main: /\.shp$/, part: /\.(?:(dbf|prj|cpg)|shx)$/, unneeded: /\.(sbn|sbx|qix|qpj|qmd|qml|fix|ain|aih|atx|ixs|mxs|shp\.xml)$/, sharesStem: true },
  { noun: "a MapInfo table", main: /\.tab$/, part: /\.(dat|dbf|map|id)$/, unneeded: /\.ind$/, sharesStem: true },
  { noun: "a MapInfo table", main: /\.mif$/, part: /\.(mid)$/, unneeded: /\.qml$/, sharesStem: true },
  { noun: "a GML file", main: /\.gml$/, part: /(?!)/, unneeded: /\.(xsd|gfs)$/, sharesStem: true },
  { noun: "a File Geodatabase", main: /^a00000001\.gdbtable$/, part: /^(?:(a[\da-f]{8}\.gdbtabl[ex])|a[\da-f]{8}\..*|gdb|timestamps)$/, unneeded: /\.lock$/, sharesStem: false },
];

/** The files given, and the other parts that lie on disk beside any loose `.shp`, `.tab` or the like among them. */
export async function withSidecars(files: InputFile[]): Promise<InputFile[]> {
  const all = [...files];
  const paths = new Set(files.map(({ path }) => path));
  for (const main of files.filter((file) => file.entry.length === 0 && hasParts(file))) {
    const folder = dirname(main.path);
    for (const listed of (await readdir(folder).catch(() => [])).sort(compareText)) {
      const file = { path: join(folder, listed), entry: [], name: listed.normalize("NFC"), named: false };
      if (!goesWith(main, file, "part") || paths.has(file.path)) continue;
      paths.add(file.path);
      all.push(file);
    }
  }
  return all;
}

/** Splits the files into those to read, and those that only accompany one of them. */
export function splitSidecars(files: InputFile[]): {
  main: InputFile[];
  sidecars: { file: InputFile; format: string }[];
  unneeded: FileError[];
} {
  const owners = files.filter(hasParts);
  const split: ReturnType<typeof splitSidecars> = { main: [], sidecars: [], unneeded: [] };
  for (const file of files) {
    const [needs, spares] = (["part", "unneeded"] as const).map((role) =>
      owners.find((main) => goesWith(main, file, role)),
    );
    if (spares) {
      const error = new StrayFileError(`is ${formatOf(spares)!.noun}'s index or metadata`, { file: file.name });
      split.unneeded.push({ file, error });
    } else if (needs) split.sidecars.push({ file, format: `part of ${formatOf(needs)!.noun}` });
    else split.main.push(file);
  }
  return split;
}

/**
 * Finds a file's other parts among `files`. Those in its folder are preferred; otherwise, those of the right name that
 * do not lie beside another main file.
 */
export async function sidecarsOf(main: InputFile, files: InputFile[]): Promise<Sidecars> {
  const byKey = new Map<string, InputFile[]>();
  for (const file of files.filter((file) => goesWith(main, file, "part"))) {
    const key = formatOf(main)!.part.exec(lowerName(file))![1];
    if (key) addTo(byKey, key, file);
  }
  const claimedFolders = new Set(files.filter((file) => lowerName(file) === lowerName(main)).map(folderOf));
  const sidecars: Sidecars = {};
  for (const [key, ofKind] of [...byKey].sort(([a], [b]) => compareText(a, b))) {
    const beside = ofKind.filter((file) => folderOf(file) === folderOf(main));
    const choices = beside.length > 0 ? beside : ofKind.filter((file) => !claimedFolders.has(folderOf(file)));
    const sources = choices.map(openSource);
    const contents = sources.length > 1 ? await Promise.all(sources.map((source) => readWhole(source))) : [];
    if (contents.some((bytes) => !bytes.equals(contents[0]))) {
      throw new InputError(`could go with any of ${choices.length} different .${key.split(".").at(-1)} files`, {
        file: main.name,
        remedy: `Keep the parts of ${formatOf(main)!.noun} together in one folder.`,
      });
    }
    sidecars[key] = sources[0];
  }
  return sidecars;
}

/** Whether, by its name, a file is the main one of a format in several files. */
export function hasParts(file: InputFile): boolean {
  return formatOf(file) !== undefined;
}

/** Whether, by their names, `file` is one of the other parts of `main`. */
export function isPartOf(main: InputFile, file: InputFile): boolean {
  return goesWith(main, file, "part");
}

function formatOf(file: InputFile): MultiFileFormat | undefined {
  return MULTI_FILE_FORMATS.find(({ main }) => main.test(lowerName(file)));
}

function goesWith(main: InputFile, file: InputFile, role: "part" | "unneeded"): boolean {
  const set = formatOf(main);
  if (!set || !set[role].test(lowerName(file)) || set.main.test(lowerName(file))) return false;
  return !set.sharesStem || baseNameOf(file) === baseNameOf(main);
}

function lowerName({ name }: InputFile): string {
  return name.toLowerCase();
}

function baseNameOf(file: InputFile): string {
  return lowerName(file).replace(/\.(shp\.xml|[^.]*)$/, "");
}

function folderOf({ path, entry }: InputFile): string {
  return entry.length === 0 ? dirname(path) : JSON.stringify([path, entry.slice(0, -1), posix.dirname(entry.at(-1)!)]);
}
