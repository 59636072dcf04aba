import type { Description } from "../../analysis/description/result.js";
import type { Headline, Verdict } from "../../analysis/inference/result.js";
import type { History } from "../../analysis/nightly/daily.js";
import type { Look } from "../../analysis/nightly/looks.js";
import type { Provenance } from "../../domain/provenance.js";
import { type Content, type Markup, markup } from "../markup.js";
import type { ReportSettings } from "../settings.js";
import type { Changes } from "./changes.js";

/** The index lists each day that has a report. Its folders are relative to the one that holds the index. */
export interface IndexedDay {
  day: string;
  report: string;
  revisions: { report: string; reasons: string[] }[];
}

/** The index's bytes depend on this alone. The figures are those of the report over all days. */
export interface IndexInput {
  settings: ReportSettings;
  description: Description;
  provenance: Provenance;
  history: History;
  /** These are the effects as of the latest day, allowing for a look every night. `verdict` sums them up. */
  effects: Look[];
  verdict: Verdict;
  /** This is the answer of the report over all days, which allows for one look only. */
  headline: Headline;
  /** These come from the latest run that changed anything. */
  changes: Changes | null;
  days: IndexedDay[];
  /** Names the folder of the report over all days. */
  all: string;
}

/** Links to the report in a folder. `anchor` names a part of its page, such as `#finding-1`. */
export function reportLink(folder: string, text: Content, anchor = ""): Markup {
  return markup`<a href="${folder.split("/").map(encodeURIComponent).join("/")}/report.html${anchor}">${text}</a>`;
}
