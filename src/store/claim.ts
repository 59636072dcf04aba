/**
 * A claim is an empty file whose name says who is at work in a folder. Whoever must work alone first makes a claim,
 * then looks for rivals, so of two at once at least one sees the other. A dead owner's claim is simply ignored: no
 * lock is ever left to be broken by hand.
 */
import { randomBytes, randomInt } from "node:crypto";
import { existsSync, readlinkSync, statSync, utimes } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../domain/errors.js";
import type { Disk } from "./disk.js";
import { namesIn, unlessMissing } from "./files.js";
import { sha256Of } from "./hash.js";

const HEARTBEAT_MS = 10_000;
/** A process on another machine cannot be checked, so its claim counts as dead after this long with no heartbeat. */
const SILENT_FOR_DEAD_MS = 300_000;

/** Identifies this machine and its process namespace, since containers may share a host name but not process ids. */
const MACHINE = sha256Of(hostname(), unlessMissing(() => readlinkSync("/proc/self/ns/pid")) ?? "").slice(0, 12);

export interface Claim {
  /** A unique id that is safe to use as a file's name. */
  id: string;
  release(): void;
}

/** Makes a claim of a kind, and waits until no live claim of the `rivalKinds` stands. */
export async function claim(disk: Disk, folder: string, kind: string, rivalKinds: readonly string[]): Promise<Claim> {
  for (;;) {
    const id = `${kind}_${MACHINE}_${process.pid}_${randomBytes(6).toString("hex")}`;
    const path = join(folder, id);
    try {
      disk.makeFolder(folder);
      disk.append(path, "");
    } catch (error) {
      if (codeOf(error) === "ENOENT") continue; // the last owner has just tidied the folder away
      // A write can fail after making its file, which would then hold others up for as long as this process lives.
      if (existsSync(path)) disk.remove(path);
      throw error;
    }
    if (!liveClaims(disk, folder).some((other) => other !== id && rivalKinds.includes(other.split("_")[0]))) {
      const heartbeat = setInterval(() => utimes(path, new Date(), new Date(), () => {}), HEARTBEAT_MS).unref();
      const release = (): void => {
        clearInterval(heartbeat);
        disk.remove(path);
      };
      return { id, release };
    }
    disk.remove(path);
    await sleep(randomInt(20, 200));
  }
}

/** The ids of the claims whose owners are alive. The others are removed. */
export function liveClaims(disk: Disk, folder: string): string[] {
  return namesIn(folder).filter((id) => {
    const [, machine, pid] = id.split("_");
    const heardMs = unlessMissing(() => statSync(join(folder, id)).mtimeMs) ?? 0;
    const alive = Date.now() - heardMs < SILENT_FOR_DEAD_MS && (machine !== MACHINE || isRunning(Number(pid)));
    if (!alive) disk.remove(join(folder, id));
    return alive;
  });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
