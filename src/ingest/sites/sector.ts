import { InputError, type InputPlace, quote } from "../../domain/errors.js";
import { type Tech, TECHS } from "../../domain/metrics.js";
import { round } from "../../domain/round.js";
import type { Sector } from "../../domain/site.js";
import { columnOf, fieldColumn, firstColumn, positionColumns } from "../files/table-role.js";
import { METRES_PER_UNIT, parseAmount } from "../files/units.js";
import type { FileWarnings } from "../files/warnings.js";
import { isPosition } from "../fixes-builder.js";
import { techOf } from "../logs/tabular/words.js";
import type { Row } from "../table/grid.js";
import { findColumn, parseHeading } from "../table/headings.js";
import { isBlank, parseDegrees } from "../table/numbers.js";
import type { Table } from "../table/table.js";

const HEIGHT = ["antennaheight", "antheight", "height", "hauteur", "hauteurantenne", "hauteurdelantenne", "hba"];
const OPERATOR = ["operador", "betreiber", "netzbetreiber", "exploitant", "nomop", "mno"];

/** An LTE cell's full identity is its eNodeB's, then eight bits of its own. */
const CELLS_IN_ENODEB = 256;
const MAX_AREA_CODE = 2 ** 24 - 1;
/** This is above the tallest mast. */
const MAX_HEIGHT_M = 1000;

type Column =
  | "site"
  | "cell"
  | "cellName"
  | "node"
  | "channel"
  | "code"
  | "areaCode"
  | "tech"
  | "azimuth"
  | "height"
  | "operator"
  | "mcc"
  | "mnc";

function siteColumns(headings: string[]): Record<Column, number> {
  const mcc = fieldColumn(headings, "mcc");
  // OpenCelliD's headings, which mean other things where no MCC stands beside them.
  const besideMcc = (key: string): number => (mcc < 0 ? -1 : findColumn(headings, [key]));
  return {
    operator: firstColumn(fieldColumn(headings, "operator"), findColumn(headings, OPERATOR)),
    mcc,
    mnc: firstColumn(fieldColumn(headings, "mnc"), besideMcc("net")),
    site: firstColumn(columnOf(headings, "site"), findColumn(headings, ["name", "nom"])),
    cell: columnOf(headings, "cell"),
    cellName: columnOf(headings, "cellName"),
    node: fieldColumn(headings, "node"),
    channel: firstColumn(fieldColumn(headings, "channel"), findColumn(headings, ["ch"])),
    code: firstColumn(fieldColumn(headings, "cell_code"), findColumn(headings, ["scr"])),
    areaCode: firstColumn(fieldColumn(headings, "area_code"), besideMcc("area")),
    tech: firstColumn(fieldColumn(headings, "tech"), findColumn(headings, ["radio", "generation"])),
    azimuth: columnOf(headings, "azimuth"),
    height: findColumn(
      headings,
      HEIGHT.flatMap((key) => [key, `${key}m`]),
    ),
  };
}

/** Reads the rows under one header. A row with no position is left out; any other bad value becomes null. */
export class SectorReader {
  private readonly columns: Record<Column, number>;
  private readonly position: { x: number; y: number };
  private readonly metresPerHeight: number;

  constructor(
    private readonly table: Table,
    private readonly headings: string[],
    private readonly warnings: FileWarnings,
  ) {
    this.columns = siteColumns(headings);
    this.position = positionColumns(headings)!;
    this.metresPerHeight = METRES_PER_UNIT[parseHeading(headings[this.columns.height] ?? "").unit ?? "m"] ?? 1;
    if (this.columns.cell < 0 && this.columns.channel < 0) {
      warnings.add("has no column of cell identities, so samples cannot be matched with its sites", {
        remedy: 'Add a column "cell_id".',
      });
    }
  }

  /** Returns the row's sector, whose id may not be unique. For a bad row, it warns and returns the error. */
  read(row: Row): Sector | InputError {
    const [lonText = "", latText = ""] = [row.cells[this.position.x], row.cells[this.position.y]];
    const [lon, lat] = [parseDegrees(lonText), parseDegrees(latText)];
    const misfit = this.headings === this.table.headings ? this.table.misfit(row) : undefined;
    if (misfit) return this.leaveOut(row, "a row does not fit the header", { remedy: misfit });
    if (!isPosition(lon, lat)) {
      return this.leaveOut(row, "a site has no valid longitude and latitude", {
        value: `${lonText}, ${latText}`,
        remedy: positionRemedy(lon, lat),
      });
    }

    const tech = this.checked(row, "tech", "GSM, UMTS, LTE or NR", parseTech);
    const siteName = this.text(row, "site");
    const site = siteName || `${round(lat, 5)}, ${round(lon, 5)}`;
    const { identity, name } = this.cellOf(row, tech);
    const cell = identity || name || site;
    return {
      id: name || (siteName && identity ? `${site}/${cell}` : cell),
      site,
      cell,
      areaCode: this.checked(row, "areaCode", "a whole number", () => parseAreaCode(this.code(row, "areaCode"))),
      tech,
      lon,
      lat,
      azimuthDeg: this.checked(row, "azimuth", 'degrees from north, or "omni"', parseAzimuthDeg),
      heightM: this.checked(row, "height", "a height above the ground", (text) =>
        parseHeightM(text, this.metresPerHeight),
      ),
      ...this.ownersOf(row),
    };
  }

  /** Whether the row is of a technology that no log is read for. */
  isOtherSystem(row: Row): boolean {
    return /^(cdma|ev-?do|wi-?fi|wimax|tetra)/i.test(this.text(row, "tech"));
  }

  private ownersOf(row: Row): Pick<Sector, "operator" | "network" | "node"> {
    const [mcc, mnc, node] = (["mcc", "mnc", "node"] as const).map((column) => this.code(row, column));
    const operator = this.text(row, "operator");
    return {
      ...(operator && { operator }),
      ...(mcc && mnc && { network: `${mcc}-${mnc.padStart(2, "0")}` }),
      ...(/^\d{1,7}$/.test(node) && { node: Number(node) }),
    };
  }

  /** The identity as a log gives it, and the operator's name for the cell. A column `cell` may hold either. */
  private cellOf(row: Row, tech: Tech | null): { identity: string; name: string } {
    const [cell, node, channel] = (["cell", "node", "channel"] as const).map((column) => this.code(row, column));
    const byChannel = channel && `${channel}/${this.code(row, "code")}`;
    const isNumber = /^\d+$/.test(cell);
    const isOneColumn = this.columns.cell === this.columns.cellName;
    if (isOneColumn && !isNumber) return { identity: byChannel, name: cell };
    const isLocal = tech === "LTE" && isNumber && Number(cell) < CELLS_IN_ENODEB && /^\d{1,7}$/.test(node);
    return {
      identity: isLocal ? String(Number(node) * CELLS_IN_ENODEB + Number(cell)) : cell || byChannel,
      name: isOneColumn ? "" : this.text(row, "cellName"),
    };
  }

  private text({ cells }: Row, column: Column): string {
    const cell = cells[this.columns[column]];
    return isBlank(cell) ? "" : cell;
  }

  /** A whole number in its plain form, however it was written (`010211`, `10211.0`, `0x27E3`); other text as it is. */
  private code(row: Row, column: Column): string {
    const text = this.text(row, column);
    const number = /^0x[\da-f]{1,9}$/i.test(text) ? Number(text) : /\de\d/i.test(text) ? NaN : this.table.number(text);
    return Number.isSafeInteger(number) ? String(number) : text;
  }

  private checked<Value>(
    row: Row,
    column: Column,
    form: string,
    parse: (text: string) => Value | undefined,
  ): Value | null {
    const value = this.text(row, column);
    const parsed = value === "" ? null : parse(value);
    if (parsed !== undefined) return parsed;
    const problem = `${quote(this.headings[this.columns[column]])} cannot be read, and is taken as unknown`;
    this.warnings.add(problem, { ...this.locationOf(row), value, remedy: `Write ${form}.` });
    return null;
  }

  private locationOf({ line }: Row): InputPlace {
    const { sheet } = this.table.grid;
    return { line, key: sheet && `sheet ${sheet}` };
  }

  private leaveOut(row: Row, problem: string, detail: InputPlace): InputError {
    const place = { ...detail, ...this.locationOf(row), file: this.warnings.file };
    this.warnings.add(`${problem}, and is left out`, place);
    return new InputError(problem, place);
  }
}

function positionRemedy(lon: number, lat: number): string {
  if (isPosition(lat, lon)) return "The two columns seem to be swapped.";
  return Math.abs(lon) > 360 ? "They seem to be projected: give WGS 84 degrees." : "Give WGS 84 degrees.";
}

function parseAreaCode(cell: string): number | undefined {
  return /^\d+$/.test(cell) && Number(cell) <= MAX_AREA_CODE ? Number(cell) : undefined;
}

/** Parses a technology: null for a cell that several share, undefined for text that names none. */
function parseTech(cell: string): Tech | null | undefined {
  const named = new Set(cell.split(/[/+,;]/).map(techOf));
  const techs = TECHS.filter((tech) => named.has(tech));
  return techs.length > 1 ? null : techs[0];
}

function parseAzimuthDeg(cell: string): number | null | undefined {
  if (/^(omni|indoor|-1$)/i.test(cell)) return null;
  const degrees = parseAmount(cell);
  return Math.abs(degrees) <= 360 ? round((degrees + 360) % 360, 6) : undefined;
}

function parseHeightM(cell: string, metresPerUnit: number): number | undefined {
  const heightM = metresPerUnit * parseAmount(cell);
  return heightM >= 0 && heightM <= MAX_HEIGHT_M ? round(heightM, 3) : undefined;
}
