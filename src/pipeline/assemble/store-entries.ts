import { EVENTS, FIXES, REJECTS } from "../../domain/log.js";
import { SAMPLES } from "../../domain/sample.js";
import type { Table, TableSpec } from "../../domain/table.js";
import type { FileRecord, ManifestView } from "../../store/manifest.js";
import type { StageResult, Store } from "../../store/store.js";
import { putTable } from "../../store/tables.js";

/** What a report holds in the store: the files of its views, and the stage results that it was made from. */
export class StoreEntries {
  readonly stages: string[] = [];
  private readonly viewsByName = new Map<string, ManifestView>();

  constructor(private readonly store: Store) {
    for (const spec of [SAMPLES, FIXES, EVENTS, REJECTS]) this.addView(spec);
  }

  /** Records that the report depends on these results. A file that is named after a view is added to that view. */
  keep(...results: StageResult[]): void {
    for (const { key, files } of results) {
      this.stages.push(key);
      for (const [name, file] of Object.entries(files)) this.viewsByName.get(name)?.files.push(file!);
    }
  }

  addView({ name, description, columns }: TableSpec, files: FileRecord[] = []): void {
    this.viewsByName.set(name, { name, description, columns, files });
  }

  addTable(table: Table): void {
    this.addView(table, [putTable(table, this.store)]);
  }

  /** Lists the views. One that is empty, or is scanned by day, gets a file with no rows that declares its columns. */
  views(): ManifestView[] {
    return [...this.viewsByName.values()].map((view) =>
      view.files.some((file) => !file.times_ms)
        ? view
        : { ...view, files: [putTable({ ...view, rows: [] }, this.store), ...view.files] },
    );
  }
}
