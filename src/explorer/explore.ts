import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkExportFolder, exportSite } from "./export-site.js";
import { serveSite, type SiteServer } from "./server.js";

/** Serves the SQL console for the report in `dir` on 127.0.0.1, at any free port by default, until it is closed. */
export async function explore(dir: string, { port = 0 }: { port?: number } = {}): Promise<SiteServer> {
  const { buildSite } = await import("./site.js");
  const scratch = scratchFile();
  try {
    const server = await serveSite(await buildSite(dir, scratch.path), port);
    const close = (): void => {
      server.close();
      scratch.remove();
    };
    return { url: server.url, close };
  } catch (error) {
    scratch.remove();
    throw error;
  }
}

/** Writes the SQL console, with every row of the report in `dir`, as a static site. */
export async function exportExplorer(dir: string, folder: string): Promise<void> {
  const { buildSite } = await import("./site.js");
  checkExportFolder(folder);
  const scratch = scratchFile();
  try {
    exportSite(await buildSite(dir, scratch.path), folder);
  } finally {
    scratch.remove();
  }
}

/** A path in a folder that only this user can read. The folder is removed when the process exits, if not before. */
function scratchFile(): { path: string; remove(): void } {
  const folder = mkdtempSync(join(tmpdir(), "driveline-"));
  const remove = (): void => {
    process.off("exit", remove);
    rmSync(folder, { recursive: true, force: true });
  };
  process.on("exit", remove);
  return { path: join(folder, "scratch"), remove };
}
