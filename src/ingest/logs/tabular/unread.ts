import { quote } from "../../../domain/errors.js";
import type { Column } from "./columns.js";
import { type Field, isRadio, LEVEL_TECHS } from "./fields.js";
import { isCarrierPower } from "./names.js";

/** Headings that come close to a field's name. */
const LOOKALIKES: [RegExp, Field][] = [
  [/rxlev/, "rxlev_dbm"],
  [/rxqual/, "rxqual"],
  [/ctoi/, "ci_db"],
  [/^fer|fer$/, "fer_pct"],
  [/rscp/, "rscp_dbm"],
  [/rsrp/, "rsrp_dbm"],
  [/longitud/, "lon"],
  [/rsrq/, "rsrq_db"],
  [/[sc]inr|snr/, "sinr_db"],
  [/ec[in][o0]/, "ecno_db"],
  [/latitud|hemisph/, "lat"],
  [/opera[td](o|eu)r/, "operator"],
];
const PROJECTED = /^(utm\w*|[xy]|easting|northing|coord\w*|geom\w*|wkt|position|latlon\w*|latlng|lonlat)$/;
const MAX_LISTED = 8;

/** A warning for the columns that name a metric, an operator or a position, and were not read. Neighbours' need none. */
export function unreadWarnings(columns: Column[], used: Map<Column, string>): string[] {
  const warnings: string[] = [];
  const isRead = (field: Field): boolean =>
    [...used.values()].some((targets) => targets.includes(field.replace(/^nr_/, "").split("_")[0]));
  const unread = columns.filter((column) => !used.has(column) && !column.isIgnored && !column.isOfOthers);
  const explained = new Set<Field>();
  const others: string[] = [];
  for (const column of unread) {
    const twin = column.field && [...used.keys()].find(({ label }) => label === column.label);
    const field = fieldNamedBy(column);
    if (twin) {
      warnings.push(`Several columns are headed ${quote(twin.label)}, and only column ${twin.index + 1} was read.`);
    } else if (field && !isRead(field) && !explained.has(field)) {
      explained.add(field);
      const whose = isRadio(field) ? "the serving cell's" : "the handset's";
      warnings.push(
        `The column ${quote(column.label)} was not read. If it is ${whose}, name it under ingest.columns.${field}.`,
      );
    } else if (field) others.push(quote(column.label));
  }

  if (others.length > 0) {
    const more = others.length > MAX_LISTED ? ` and ${others.length - MAX_LISTED} more` : "";
    warnings.push(
      `Columns that name a metric, an operator or a position, and were not read: ${others.slice(0, MAX_LISTED).join(", ")}${more}. Choose one under ingest.columns, or list them under ingest.ignore_columns.`,
    );
  }
  const power = unread.find(isCarrierPower);
  if (power && !(Object.keys(LEVEL_TECHS) as Field[]).some(isRead)) {
    warnings.push(
      `The column ${quote(power.label)} was not read: outside GSM it is the whole carrier's power, not RSCP or RSRP. Export one of those, or name it under ingest.columns.level_dbm if the logger writes them there.`,
    );
  }
  const projected = isRead("lon") ? undefined : unread.find(({ key }) => PROJECTED.test(key));
  if (projected) {
    warnings.push(
      `The column ${quote(projected.label)} was not read: a position needs two columns, longitude and latitude in degrees.`,
    );
  }
  return warnings;
}

function fieldNamedBy({ field, mentions, key }: Column): Field | undefined {
  const named = field ?? mentions ?? LOOKALIKES.find(([like]) => like.test(key) && !/(trans|buf)fer/.test(key))?.[1];
  const isLoose = named === "level_dbm" || named === "quality";
  return named && !isLoose && (isRadio(named) || /^(lon|lat|operator)$/.test(named)) ? named : undefined;
}
