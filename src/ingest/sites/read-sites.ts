import { compareText } from "../../domain/order.js";
import type { Sector } from "../../domain/site.js";
import { openSource } from "../files/open.js";
import { type FileOutcomes, readEach } from "../files/read-each.js";
import { FileWarnings } from "../files/warnings.js";
import { uniqueIds } from "../files/unique-ids.js";
import type { InputFile } from "../source.js";
import type { TableOptions } from "../table/grid.js";

export interface SitesRead extends FileOutcomes {
  /** Sorted by id. */
  sectors: Sector[];
  /** Whole sentences, with the names of their files. */
  warnings: string[];
  /** Some file says, above its header, that it is synthetic. */
  synthetic: boolean;
}

/**
 * The sectors in tables of sites: delimited text, XLSX or Nemo's `.nbf`. A row that repeats counts once, and the
 * result does not depend on the order of files or rows. `optionsOf` gives a file's encoding, sheet and the like.
 */
export async function readSites(
  files: InputFile[],
  optionsOf: (fileName: string) => TableOptions = () => ({}),
): Promise<SitesRead> {
  const { results, ...outcomes } = await readEach(files, async (file) => {
    const warnings = new FileWarnings(file.name);
    const { readSitesTable } = await import("./sites-table.js");
    const table = await readSitesTable(openSource(file), optionsOf(file.name), warnings);
    warnings.checkNames(
      table.sectors.map(({ site }) => site),
      "its encoding under ingest.files",
    );
    return { warnings, ...table };
  });
  const byContent = new Map(
    results.flatMap(({ sectors }) => sectors).map((sector) => [JSON.stringify(sector), sector]),
  );
  const compareContent = (a: Sector, b: Sector): number => compareText(JSON.stringify(a), JSON.stringify(b));
  return {
    sectors: uniqueIds([...byContent.values()], "sector", compareContent),
    ...outcomes,
    warnings: FileWarnings.merge(results.map(({ warnings }) => warnings)),
    synthetic: results.some(({ synthetic }) => synthetic),
  };
}
