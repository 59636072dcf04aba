import { shareText } from "../../../analysis/service/main-coverage.js";
import { type Kpi, KPI_NAMES, type KpiName, type LostCall, type Service } from "../../../analysis/service/result.js";
import { MAX_LOST_CALLS } from "../../../analysis/service/lost-calls.js";
import { KPI_WORDS } from "../../../analysis/service/target-verdict.js";
import { grouped } from "../../../domain/grouped.js";
import { capitalised, counted, fixed, listed, NO_VALUE, titled } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, markup } from "../../markup.js";
import { aside, figure, folded, label, type Section, table, viewerColumn } from "../blocks.js";
import { hasLines, networkColumns, overallKpi, placeLink, rangeText } from "../service-words.js";

const MAX_CALLS_LISTED = 100;

function scopeName({ scope, operator }: Kpi, zoneM: number): string {
  const operatorName = operator === null ? "No operator named" : `Operator ${operator}`;
  return { all: "All", operator: operatorName, zone: `Within ${zoneM} m of a line`, outside: "Farther off" }[scope];
}

const isInstant = ({ kpi, value }: Kpi): boolean => kpi === "call_setup_time_s" && value === 0;

function kpiCell(row: Kpi | undefined): Content {
  if (!row || row.value === null || isInstant(row)) return NO_VALUE;
  const basis = row.count === null ? `over ${fixed(row.total)}` : `${fixed(row.count)} of ${fixed(row.total)}`;
  const value = row.count === null ? fixed(row.value, 1) : shareText(row.value);
  return markup`<b>${value}</b><small>${[rangeText(row), basis].filter(Boolean).join(" · ")}</small>`;
}

function countedApart(service: Service): string {
  const sentence = (key: "cut_off" | "unmatched", lead: string): string => {
    const nouns: [KpiName, string][] = [
      ["call_setup_success_pct", "call setup"],
      ["call_drop_pct", "connected call"],
      ["handover_success_pct", "handover"],
    ];
    const parts = nouns.flatMap(([kpi, noun]) => {
      const count = overallKpi(service, kpi)[key];
      return count > 0 ? counted(count, noun) : [];
    });
    return parts.length > 0 ? ` ${lead}: ${listed(parts)}.` : "";
  };
  return (
    sentence("cut_off", "Cut off by a log's end, and counted apart") +
    sentence("unmatched", "With only a start or only an outcome in the log, and counted apart")
  );
}

function lostCalls(all: LostCall[], input: ReportInput): Content {
  const calls = all.slice(-MAX_CALLS_LISTED).reverse();
  const place = ({ lat, lon, kind }: LostCall): Content =>
    lat === null || lon === null
      ? NO_VALUE
      : placeLink([[lat, lon]], `Call ${kind}`, `${lat.toFixed(4)}, ${lon.toFixed(4)}`);
  const list = table(calls, [
    label("Time (UTC)", (call) => call.time.slice(0, 19).replace("T", " ")),
    label("Call", (call) => capitalised(call.kind)),
    ...networkColumns(calls),
    label("Cell", (call) => call.cell ?? NO_VALUE),
    label("Place", place),
    hasLines(input) && figure("To a line (m)", (call: LostCall) => fixed(call.distance_m)),
    label("Log and line", (call) => `${call.log}:${call.source_line}`),
    viewerColumn(),
  ]);
  const title =
    calls.length < all.length
      ? `The latest ${calls.length} dropped and failed calls`
      : `Each dropped or failed call (${calls.length})`;
  const rest =
    calls.length < all.length && aside(`tables/lost_calls.csv has the latest ${fixed(MAX_LOST_CALLS)} at most.`);
  return folded(title, [list, rest], { print: calls.length <= 20 });
}

export function callsSection(input: ReportInput): Section {
  const heading = { id: "calls", title: "Calls and handovers" };
  const { service } = input.description;
  if (service.kpis.every(({ total, cut_off: cutOff, unmatched }) => total + cutOff + unmatched === 0)) {
    return { ...heading, absent: "no log records a call or a handover" };
  }
  const scopes = [...grouped(service.kpis, ({ scope, operator }) => `${scope} ${operator}`).values()];
  const hasOneOperator = scopes.filter(([{ scope }]) => scope === "operator").length === 1;
  const rows = scopes.filter(([{ scope }]) => !(hasOneOperator && scope === "operator"));
  const columns = KPI_NAMES.map((name) =>
    figure(titled(KPI_WORDS[name]), (row: Kpi[]) => kpiCell(row.find(({ kpi }) => kpi === name))),
  );
  const placing = hasLines(input) ? " A setup counts where it was attempted, and a call where it ended." : "";
  const untimed = isInstant(overallKpi(service, "call_setup_time_s"))
    ? " The logs give a call's attempt and its connection the same time."
    : "";
  const body = markup`${table(rows, [label("Scope", ([row]) => scopeName(row, input.context.settings.zone_m)), ...columns])}
${aside(`Under each figure stand its 95\u00a0% interval and its counts. Drops are of the calls that connected.${placing}${untimed}${countedApart(service)}`)}
${service.lost_calls.length > 0 && lostCalls(service.lost_calls, input)}`;
  return { ...heading, body };
}
