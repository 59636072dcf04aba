import { TECHS } from "../../domain/metrics.js";
import { compareText } from "../../domain/order.js";
import { textAt } from "../../domain/table.js";
import type { AnalysisContext } from "../context.js";
import { figure, kilometres, percent } from "../description/figure.js";
import { type Connection, type RoadTable, type Stay } from "../road/table.js";
import { Sums } from "../sums/sums.js";
import { tally } from "../tally.js";
import { RADIO_VALUES, radioMeans, ratedBins } from "./rated-bins.js";
import type { ServingCell } from "./result.js";
import { type ServedTrial, servedTrials, type Server } from "./serving.js";
import { isLostCall } from "./trials.js";

/** A handset that is back on the cell that it left within this time has made a ping-pong. */
export const PING_PONG_MS = 10_000;

type CellSums = Sums<"tech", "operator" | "cell">;

/** What each serving cell gave. A cell or technology that the log does not name has no row. */
export const cells = tally({
  start: () => ({ sums: new Sums(["tech"], ["operator", "cell"]) }),

  count({ sums }, road, context) {
    addBins(sums, road, context);
    for (const connection of road.connections) if (connection.tech >= 0) addStays(sums, connection);
    addTrials(sums, servedTrials(road, context));
  },

  describe({ sums }, { network, sites }) {
    const all = sums.rows().map((row): ServingCell => {
      const { operator, tech, cell } = sums.keyOf(row);
      const sum = (name: string): number => sums.column(name)[row];
      const sumIn = (logs: string, name: string): number | null => (sum(logs) > 0 ? sum(name) : null);
      const reach = sums.peak("reach", row);
      return {
        rank: 0,
        cell: cell!,
        operator,
        tech: TECHS[tech],
        samples: sum("samples"),
        km: kilometres(sum("metres")),
        poor_km: kilometres(sum("poor_metres")),
        ...radioMeans(TECHS[tech], (name) => sums.mean(name, [row])),
        drops: sumIn("logs_with_calls", "drops"),
        failed_calls: sumIn("logs_with_calls", "failed_calls"),
        handovers: sumIn("logs_with_events", "handovers"),
        failed_handovers: sumIn("logs_with_events", "failed_handovers"),
        cell_changes: sum("cell_changes"),
        ping_pongs: sum("ping_pongs"),
        zone_pct: network.lines.length > 0 ? percent(sum("zone_metres") / sum("metres")) : null,
        site: sites.sectors[sites.sectorIndex(reach.label ?? "")]?.site ?? null,
        mean_distance_m: figure(sums.mean("site_distance", [row]), 0),
        reach_m: figure(reach.value, 0),
      };
    });
    all.sort(worstFirst).forEach((cell, index) => (cell.rank = index + 1));
    return { service: { cells: all } };
  },
});

function addBins(sums: CellSums, road: RoadTable, context: AnalysisContext): void {
  const { tech, lengthM, texts, numbers } = road;
  const { operator, cell } = texts;
  if (!cell) return;
  const rated = ratedBins(road, context);
  const rows = sums.rowsOf(road.length, { tech, operator, cell }, (bin) => tech[bin] >= 0 && cell.codes[bin] >= 0);
  sums.add("metres", rows, lengthM);
  sums.add("zone_metres", rows, road.zoneM);
  const poorM = sums.column("poor_metres");
  for (let bin = 0; bin < rows.length; bin++) {
    if (rows[bin] >= 0 && (rated.weak[bin] === 1 || rated.bad[bin] === 1)) poorM[rows[bin]] += lengthM[bin];
  }
  for (const name of RADIO_VALUES) if (rated.measured.includes(name)) sums.average(name, rows, rated[name]);
  if (!numbers.site_distance_m) return;
  sums.average("site_distance", rows, numbers.site_distance_m);
  sums.keepPeaks("reach", rows, numbers.site_distance_m, (bin) => textAt(texts.sector_id, bin) ?? null);
}

function addStays(sums: CellSums, { operator, tech, stays }: Connection): void {
  let [earlier, last]: (Stay | undefined)[] = [];
  let lastRow = -1;
  for (const stay of stays) {
    const row = stay.cell === null ? -1 : sums.rowOf({ operator, tech, cell: stay.cell });
    if (row >= 0) sums.column("samples")[row] += stay.samples;
    if (!stay.follows || stay.cell === last?.cell || lastRow < 0) last = undefined;
    if (last) sums.column("cell_changes")[lastRow]++;
    const isBack = last && earlier?.cell === stay.cell && stay.firstMs - last.firstMs <= PING_PONG_MS;
    if (isBack && row >= 0) sums.column("ping_pongs")[row]++;
    [earlier, last, lastRow] = [last, stay, row];
  }
}

/** Call it last. A handover is put down to the cell that it left, and a lost call to its last cell. */
function addTrials(sums: CellSums, trials: readonly ServedTrial[]): void {
  const count = (name: string, server: Server): void => {
    if (server.cell !== null && server.tech >= 0) sums.addAt(server, { [name]: 1 });
  };
  for (const trial of trials) {
    if (isLostCall(trial)) count(trial.of === "call" ? "drops" : "failed_calls", trial.atEnd);
    if (trial.of !== "handover" || trial.end.kind === "handover_attempt") continue;
    count(trial.outcome === "success" ? "handovers" : "failed_handovers", trial.atStart);
  }
  if (trials.some(({ of }) => of !== "handover")) sums.column("logs_with_calls").fill(1, 0, sums.length);
  if (trials.length > 0) sums.column("logs_with_events").fill(1, 0, sums.length);
}

const lostCalls = ({ drops, failed_calls: failed }: ServingCell): number => (drops ?? 0) + (failed ?? 0);

function worstFirst(a: ServingCell, b: ServingCell): number {
  return (
    lostCalls(b) - lostCalls(a) ||
    b.poor_km - a.poor_km ||
    (b.failed_handovers ?? 0) - (a.failed_handovers ?? 0) ||
    b.ping_pongs - a.ping_pongs ||
    (a.level_dbm ?? 0) - (b.level_dbm ?? 0) ||
    compareText(a.cell, b.cell) ||
    compareText(a.operator ?? "", b.operator ?? "") ||
    compareText(a.tech, b.tech)
  );
}
