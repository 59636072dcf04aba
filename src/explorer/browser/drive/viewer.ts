import "uplot/dist/uPlot.min.css";
import "./viewer.css";
import type { LatLngTuple } from "leaflet";
import { messageOf } from "../../../domain/errors.js";
import type { Catalog } from "../../catalog.js";
import { byId, countText, element } from "../dom.js";
import type { Engine } from "../engine.js";
import { type Moment, addressOf, parseIsoTimeMs } from "./address.js";
import { DriveView } from "./drive-view.js";
import { deviceAt, type DriveEntry, listDrives, loadDrive } from "./drive.js";
import { troubleLinks } from "./fault-links.js";

/** The drive viewer's page: it lists the drives, and shows the one that the address names. */
export class Viewer {
  private entries: Promise<DriveEntry[]> | undefined;
  private shown: { entry: DriveEntry; view: DriveView } | undefined;
  private requests = 0;

  constructor(
    private readonly engine: Engine,
    private readonly catalog: Catalog,
    private readonly powerLines: LatLngTuple[][],
  ) {}

  /** Shows the drive and the time that `moment` names. If calls overlap, the last one wins. */
  async open(moment: Moment): Promise<void> {
    const request = ++this.requests;
    const isLatest = (): boolean => request === this.requests;
    byId("trouble").hidePopover();
    showStatus("Loading the drive…");
    try {
      const entries = await (this.entries ??= this.fillChoices());
      const entry = await this.entryOf(moment, entries);
      const drive = entry === this.shown?.entry ? undefined : await loadDrive(this.engine, entry);
      if (!isLatest()) return;
      byId<HTMLSelectElement>("logs").selectedIndex = entries.indexOf(entry);
      if (drive) {
        this.shown?.view.remove();
        this.shown = { entry, view: new DriveView(drive, entry, this.catalog.zone_m, this.powerLines) };
      }
      showStatus(`${countText(entry.samples)} samples.`, this.goTo(moment.time));
    } catch (error) {
      if (!isLatest()) return;
      this.shown?.view.remove();
      this.shown = undefined;
      byId<HTMLSelectElement>("logs").selectedIndex = -1;
      showStatus("No drive is shown.", messageOf(error));
    }
  }

  /** Moves the cursor to a time. Returns a message if that fails, and otherwise an empty string. */
  private goTo(time: string | undefined): string {
    if (time === undefined) return "";
    const timeMs = parseIsoTimeMs(time);
    if (Number.isNaN(timeMs)) return `"${time}" is not a time such as 2026-03-09T09:00:25Z.`;
    return this.shown!.view.goTo(timeMs) ? "" : `This log has no sample near ${time}. The cursor is at the nearest.`;
  }

  private async entryOf({ log, time = "", device }: Moment, entries: DriveEntry[]): Promise<DriveEntry> {
    if (entries.length === 0) throw new Error("The report has no samples.");
    if (log === undefined) return this.shown?.entry ?? entries[0];
    const ofLog = entries.filter((entry) => entry.log === log);
    if (ofLog.length === 0) throw new Error(`The report has no samples of "${log}". Choose a log from the list.`);
    const timeMs = parseIsoTimeMs(time);
    const mustFind = device === undefined && ofLog.length > 1 && !Number.isNaN(timeMs);
    const wanted = mustFind ? await deviceAt(this.engine, log, timeMs) : (device ?? null);
    return ofLog.find((entry) => entry.device === wanted) ?? ofLog[0];
  }

  private async fillChoices(): Promise<DriveEntry[]> {
    const entries = await listDrives(this.engine);
    const list = byId<HTMLSelectElement>("logs");
    for (const { log, device, first_ms } of entries) {
      const start = new Date(first_ms).toISOString().slice(0, 16).replace("T", " ");
      list.append(element("option", {}, `${log}${device === null ? "" : ` · ${device}`} · ${start}`));
    }
    list.onchange = () => {
      const { log, device } = entries[list.selectedIndex];
      location.hash = addressOf({ log, device: device ?? undefined });
    };
    byId("trouble").append(...(await troubleLinks(this.engine, this.catalog.views)));
    return entries;
  }
}

function showStatus(status: string, problem = ""): void {
  byId("drive-status").textContent = status;
  byId("drive-problem").textContent = problem;
  byId("drive-problem").hidden = !problem;
}
