/** Links that open the viewer at the report's findings, weak spots and lost calls. */
import type { TableSpec } from "../../../domain/table.js";
import { countText, element, note } from "../dom.js";
import type { Engine } from "../engine.js";
import { addressOf } from "./address.js";
import { REPORT } from "./drive.js";

const MAX_LINKS = 100;

/** Each query gives `name`, `log` and `time`, and its own `position` in the list. Older reports lack some views. */
const LISTS = [
  {
    title: "Findings",
    view: "finding_passes",
    sql: `
      SELECT DISTINCT ON (rank) rank AS position, concat(rank, '. ', replace(class, '_', ' '), ', ', place) AS name, p.log, p.time
      FROM ${REPORT}.findings f JOIN ${REPORT}.finding_passes p ON p.finding_id = f.id
      ORDER BY rank, affected DESC, p.time DESC`,
  },
  {
    title: "Weak spots",
    view: "weak_spots",
    sql: `
      SELECT rank AS position, log, time,
        concat(rank, '. ', length_m::INT, ' m of ', tech, ' with ', replace(replace(kind, 'both', 'weak_level and bad_quality'), '_', ' ')) AS name
      FROM ${REPORT}.weak_spots`,
  },
  {
    title: "Dropped and failed calls",
    view: "events",
    sql: `
      SELECT time AS position, concat(replace(kind, '_', ' '), ', ', date_trunc('second', time)) AS name, log, time
      FROM ${REPORT}.events WHERE kind IN ('call_drop', 'call_failure')`,
  },
];

export async function troubleLinks(engine: Engine, views: readonly TableSpec[]): Promise<HTMLElement[]> {
  const sections: HTMLElement[] = [];
  for (const { title, sql } of LISTS.filter(({ view }) => views.some(({ name }) => name === view))) {
    const rows = await engine.rows<{ name: string; log: string; time_ms: number; total: number }>(`
      SELECT name, log, epoch_ms(time)::DOUBLE AS time_ms, (count(*) OVER ())::DOUBLE AS total
      FROM (${sql}) WHERE time IS NOT NULL ORDER BY position, log LIMIT ${MAX_LINKS}`);
    if (rows.length === 0) continue;
    const links = rows.map(({ name, log, time_ms }) =>
      element("li", {}, element("a", { href: addressOf({ log, time: new Date(time_ms).toISOString() }) }, name)),
    );
    const [{ total }] = rows;
    const count = total > rows.length ? `the first ${rows.length} of ${countText(total)}` : total;
    sections.push(element("section", {}, element("h2", {}, `${title} (${count})`), element("ul", {}, ...links)));
  }
  return sections.length > 0 ? sections : [note("The report has no finding, weak spot or lost call.")];
}
