/**
 * Replaces the files of a report all at once. Each file first becomes a symbolic link through `.publish/current`,
 * which leads to the old content. One rename then turns `current` to the new content, and the links are made plain
 * files again. So whenever the process dies, the folder reads as the whole old report or the whole new one, and the
 * next run finishes the tidying.
 */
import { existsSync, lstatSync, rmdirSync, statSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { codeOf, InputError } from "../domain/errors.js";
import { claim } from "./claim.js";
import { type Disk, syncAll } from "./disk.js";
import { readIfThere, staysInside, unlessMissing, usersNamesIn } from "./files.js";
import { type Manifest, MANIFEST_FILE, MANIFEST_FORMAT_VERSION, refuseNewerFormat } from "./manifest.js";
import { isStore } from "./open-store.js";

const WORK_FOLDER = ".publish";
/** The error codes of a file system that has no links, such as FAT, or Windows for a plain user. */
const NO_LINKS = ["EPERM", "ENOTSUP", "EOPNOTSUPP", "ENOSYS"];

/** Whether a run wrote this folder. Either file is enough, so that a report with one damaged can be run again. */
export function isReportFolder(dir: string): boolean {
  return [MANIFEST_FILE, "report.json"].some((name) => readIfThere(join(dir, name))?.includes('"driveline-report"'));
}

/** Whether the folder holds a report, and no run is part of the way through replacing it. */
export function isPublished(dir: string): boolean {
  return existsSync(join(dir, MANIFEST_FILE)) && !existsSync(join(dir, WORK_FOLDER));
}

/** Refuses to write over anything but a report. It writes nothing. */
export function checkReportFolder(dir: string): void {
  const remedy = "Give --out a new or empty folder.";
  if (unlessMissing(() => statSync(dir))?.isDirectory() === false)
    throw new InputError("is a file", { file: dir, remedy });
  if (isReportFolder(dir)) {
    const version = lastManifest(dir).format_version ?? 0;
    return refuseNewerFormat(join(dir, MANIFEST_FILE), version, MANIFEST_FORMAT_VERSION);
  }
  const names = usersNamesIn(dir);
  const isOurs = (name: string): boolean => {
    const entry = lstatSync(join(dir, name));
    if (name === WORK_FOLDER || (entry.isDirectory() && (name === "store" ? isStoreOrEmpty : isStore)(join(dir, name))))
      return true;
    // The files may have been left by a first run that died while publishing.
    return existsSync(join(dir, WORK_FOLDER, "paths"));
  };
  const foreign = names.find((name) => unlessMissing(() => isOurs(name)) === false);
  // Check again, since another run may have published its files meanwhile.
  if (foreign && !isReportFolder(dir))
    throw new InputError("holds files that are not a report's", { file: dir, value: foreign, remedy });
}

function isStoreOrEmpty(dir: string): boolean {
  return usersNamesIn(dir).length === 0 || isStore(dir);
}

function lastManifest(dir: string): Partial<Manifest> {
  try {
    return JSON.parse(String(readIfThere(join(dir, MANIFEST_FILE)))) ?? {};
  } catch {
    return {};
  }
}

/** `files` maps paths within `dir` to their content, and ends with the manifest. Files of the user's own are kept. */
export async function publishReport(dir: string, files: Map<string, Uint8Array | string>, disk: Disk): Promise<void> {
  const work = join(dir, WORK_FOLDER);
  await whenTidy(dir, disk, async () => {
    const lastOutputs = lastManifest(dir).outputs?.map((output) => output.path) ?? [];
    const paths = [...new Set([...lastOutputs.filter(staysInside), ...files.keys()])];
    for (const [path, content] of files) {
      disk.makeFolder(dirname(join(work, "new", path)));
      disk.append(join(work, "new", path), content);
    }
    disk.append(join(work, "paths"), paths.join("\n"));
    const fresh = [...files.keys()].map((path) => join(work, "new", path));
    await syncAll(disk, [...fresh, ...fresh.map((path) => dirname(path)), join(work, "paths")]);

    if (await linkToOld(dir, paths, disk)) {
      replaceByLink(join(work, "current"), "new", work, disk);
      await disk.sync(work);
    } else {
      for (const path of paths) if (!files.has(path)) disk.remove(join(dir, path));
      for (const path of files.keys()) disk.rename(join(work, "new", path), join(dir, path));
    }
    await settle(dir, disk);
  });
}

/** Tidies up after a run that died while publishing here, if one did. */
export async function finishPublishing(dir: string, disk: Disk): Promise<void> {
  if (existsSync(join(dir, WORK_FOLDER))) await whenTidy(dir, disk, async () => {});
}

/** Runs a job with sole use of the folder, after tidying up whatever an earlier run left. */
async function whenTidy(dir: string, disk: Disk, job: () => Promise<void>): Promise<void> {
  const work = join(dir, WORK_FOLDER);
  const ours = await claim(disk, join(work, "claims"), "publish", ["publish"]);
  try {
    await settle(dir, disk);
    await job();
  } finally {
    ours.release();
  }
  try {
    rmdirSync(join(work, "claims"));
    rmdirSync(work);
  } catch {
    // Another run has a claim there, and will tidy up in its turn.
  }
}

/** Turns each path into a link that still shows its old content. Returns false if the file system has no links. */
async function linkToOld(dir: string, paths: string[], disk: Disk): Promise<boolean> {
  const work = join(dir, WORK_FOLDER);
  const folders = [...new Set(paths.map((path) => dirname(path)))];
  for (const folder of folders) disk.makeFolder(join(dir, folder));
  for (const folder of folders) disk.makeFolder(join(work, "old", folder));
  try {
    disk.link(join(work, "paths"), join(work, "next")); // only to learn whether hard links work here
    disk.remove(join(work, "next"));
    for (const path of paths) if (existsSync(join(dir, path))) disk.link(join(dir, path), join(work, "old", path));
    disk.symlink("old", join(work, "current"));
  } catch (error) {
    if (NO_LINKS.includes(codeOf(error) ?? "")) return false;
    throw error;
  }
  await syncAll(disk, [...folders.map((folder) => join(work, "old", folder)), work, dir]);
  for (const path of paths) {
    replaceByLink(join(dir, path), relative(dirname(join(dir, path)), join(work, "current", path)), work, disk);
  }
  await syncAll(
    disk,
    folders.map((folder) => join(dir, folder)),
  );
  return true;
}

function replaceByLink(path: string, target: string, work: string, disk: Disk): void {
  disk.symlink(target, join(work, "next"));
  disk.rename(join(work, "next"), path);
}

/** Makes each link a plain file with the content that it shows, and removes the working files. */
async function settle(dir: string, disk: Disk): Promise<void> {
  const work = join(dir, WORK_FOLDER);
  const paths = String(readIfThere(join(work, "paths")) ?? "")
    .split("\n")
    .filter(staysInside);
  disk.remove(join(work, "next"));
  if (existsSync(join(work, "current"))) {
    for (const path of paths) {
      if (!unlessMissing(() => lstatSync(join(dir, path)))?.isSymbolicLink()) continue;
      if (existsSync(join(work, "current", path))) {
        disk.link(join(work, "current", path), join(work, "next"));
        disk.rename(join(work, "next"), join(dir, path));
      } else {
        disk.remove(join(dir, path));
      }
    }
  }
  const folders = [...new Set(paths.map((path) => dirname(join(dir, path))))].filter((folder) => existsSync(folder));
  await syncAll(disk, folders);
  if (!isReportFolder(dir))
    for (const folder of folders) if (folder !== dir && usersNamesIn(folder).length === 0) disk.remove(folder);
  for (const name of ["current", "old", "new", "paths"]) disk.remove(join(work, name));
}
