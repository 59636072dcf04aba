import type { InputFile } from "../../ingest/source.js";
import type { StageResult } from "../../store/store.js";
import type { Digest } from "../stages/digest.js";
import { stageKey } from "../stages/keys.js";
import type { Fault } from "../stages/task.js";
import type { RunServices } from "../services.js";
import { type FileStamp, stampOf } from "./input.js";

/**
 * Whether a stamp is old enough to trust. A write within one tick of the file system's clock (2 s on FAT) leaves it as
 * it was.
 */
function isSettled({ changedMs }: FileStamp, nowMs: number): boolean {
  return nowMs - changedMs > (changedMs % 10 === 0 ? 2500 : 50);
}

/** Hashes each file. The store remembers hashes by path and stamp, so that an unchanged archive is not read nightly. */
export async function digestAll(
  files: InputFile[],
  { store, runner, watch }: RunServices,
): Promise<((Digest & { stamp: FileStamp }) | Fault)[]> {
  const nowMs = Date.now();
  const lookups = files.map((file) => {
    const stamp = stampOf(file) ?? { size: 0, modifiedMs: 0, changedMs: 0 };
    const key = stageKey("digest", file.path, file.entry, stamp);
    return { file, stamp, key, known: store.recall<StageResult<Digest>>(key)?.value };
  });
  const missing = lookups.filter(({ known }) => !known);
  const pending = runner.runAll(missing.map(({ file, stamp }) => ({ stage: "digest", file, stamp }) as const));

  const digests: ((Digest & { stamp: FileStamp }) | Fault)[] = [];
  let next = 0;
  for (const { stamp, key, known } of lookups) {
    if (known) {
      digests.push({ ...known, stamp });
      continue;
    }
    const outcome = await pending[next++];
    if ("fault" in outcome) {
      digests.push(outcome);
      continue;
    }
    watch.addAll(outcome.timesMs);
    if (isSettled(stamp, nowMs)) store.remember({ key, value: outcome.result, files: {} });
    digests.push({ ...outcome.result, stamp });
  }
  return digests;
}
