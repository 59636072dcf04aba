import type { Disk } from "../store/disk.js";
import { STORE_MARKER } from "../store/open-store.js";
import { publishReport } from "../store/publish.js";
import { registerReport } from "../store/reports.js";
import type { Store } from "../store/store.js";
import type { ReportFolder } from "./assemble/report-folder.js";

/** Makes a report's views safe on disk, and then publishes it. `synced` lists store files that are safe already. */
export async function publishFolder(
  out: string,
  { manifest, files }: ReportFolder,
  store: Store,
  disk: Disk,
  synced: ReadonlySet<string> = new Set(),
): Promise<void> {
  const entry = registerReport(store, out);
  const viewFiles = manifest.views.flatMap((view) => view.files.map((file) => file.path));
  await store.sync([STORE_MARKER, entry, ...viewFiles.filter((path) => !synced.has(path))]);
  await publishReport(out, files, disk);
}
