import type { Tech } from "../../../domain/metrics.js";
import { type Heading, parseHeading } from "../../table/headings.js";
import type { Field } from "./fields.js";

/** Each field's usual headings, in English and French, as `Heading.key` spells them. An earlier one is preferred. */
const NAMES: [Field, string, Tech[]?][] = [
  ["time", "timestamp datetime dateandtime dateheure dateetheure horodatage horodate devicetime measuredat time heure"],
  ["time", "utctime timeutc timestamputc utctimestamp datetimeutc utcdatetime heureutc utc gmt localtime timelocal"],
  ["time", "heurelocale timeofday unixtime unixtimestamp timeunix epoch epochtime timeepoch logtime systemtime temps"],
  ["date", "date day jour utcdate dateutc localdate"],
  ["lon", "longitude lon long lng"],
  ["lat", "latitude lat"],
  ["speed_kmh", "speed vitesse velocity groundspeed"],
  ["accuracy_m", "accuracy horizontalaccuracy precision positionerror"],
  ["device", "ms ue device deviceid devicename handset phone mobile terminal appareil telephone"],
  ["device", "imei imsi msisdn deviceserialnumber slot sim simslot"],
  ["tech", "technology tech technologie networktech networktechnology radiotechnology rat system systeme modesystem"],
  ["tech", "networkmode networktype nettype typedereseau typereseau act radio"],
  ["mode", "callmode callstate rrstate rrcstate"],
  ["serving", "isserving registered isregistered"],
  ["neighbour", "neighboring neighbouring isneighbor isneighbour"],
  ["operator", "operatorname operator operateur provider networkoperator plmn mccmnc"],
  ["mcc", "mcc"],
  ["mnc", "mnc"],
  ["cell", "rawcellid xci cellid cellidci cellidentity cid ci idcellule identifiantcellule cell cellule cellname"],
  ["cell", "eci", ["LTE"]],
  ["cell", "nci", ["NR"]],
  ["node", "node"],
  ["node", "enodeb enodebid enb enbid", ["LTE"]],
  ["node", "rnc rncid", ["UMTS"]],
  ["cell_code", "pcipscbsic psc"],
  ["cell_code", "bsic", ["GSM"]],
  ["cell_code", "scramblingcode sc", ["UMTS"]],
  ["cell_code", "pci physicalcellid", ["LTE", "NR"]],
  ["area_code", "lac lactac areacode"],
  ["area_code", "tac", ["LTE", "NR"]],
  ["channel", "arfcn channel canal"],
  ["channel", "arfcnbcch bccharfcn bcch", ["GSM"]],
  ["channel", "uarfcn", ["UMTS"]],
  ["channel", "earfcn", ["LTE"]],
  ["channel", "nrarfcn narfcn", ["NR"]],
  ["timing_advance", "timingadvance ta"],
  ["ms_power_level", "mspowercontrollevel mspowerlevel powercontrollevel", ["GSM"]],
  ["event", "event events eventname eventtype evenement evenements"],
  ["message", "messagetype"],
  ["level_dbm", "rsrprscp rscprsrp level dbm signalstrength signallevel signal niveau niveaudechamp champ"],
  ["level_dbm", "niveaudereception niveaurecu niveaudesignal niveaudusignal niveausignal puissancerecue"],
  // Outside GSM these are the power of the whole carrier, not of the serving cell.
  ["level_dbm", "rxpower rssi", ["GSM"]],
  ["quality", "rsrqecio rsrqecno qual signalquality qualitedereception qualitedusignal qualitesignal quality qualite"],
  ["rxlev_dbm", "rxlevsub rxlevelsub subrxlev rxlev rxlevel rxl rxlevidle rxlevindex niveaurxlev"],
  ["rxlev_full_dbm", "rxlevfull rxlevelfull fullrxlev"],
  ["rxqual", "rxqualsub rxqualitysub subrxqual rxqual rxquality rxq qualiterxqual"],
  ["rxqual_full", "rxqualfull rxqualityfull fullrxqual"],
  ["ci_db", "ctoi ctoiworst worstctoi ciworst worstci ctoiavg ctoiaverage ctoimean averagectoi ciavg c2i coveri cir"],
  ["ci_db", "ctoiratio rapportctoi"],
  ["fer_pct", "fersub subfer feractual fer frameerasurerate frameerrorrate speechfer"],
  ["fer_full_pct", "ferfull fullfer"],
  ["rscp_dbm", "rscp"],
  ["ecno_db", "ecno ecn0 ecio eci0"],
  ["rsrp_dbm", "rsrp"],
  ["rsrq_db", "rsrq"],
  ["sinr_db", "sinr rssinr rssnr snr cinr rscinr"],
  ["nr_rsrp_dbm", "ssrsrp"],
  ["nr_rsrq_db", "ssrsrq"],
  ["nr_sinr_db", "sssinr"],
];

/** Headings whose values must say what they hold, and the fields that they may be. */
const OPEN_NAMES: [string, Field[]][] = [
  ["mode state status etat network reseau type", ["tech", "mode", "serving"]],
  ["servingcell serving celluleserveuse serveuse", ["serving", "cell"]],
  ["celltype cellrole role", ["serving", "tech"]],
  ["neighbor neighbour voisine", ["neighbour"]],
];

export const TECH_WORDS = new Map(
  Object.entries({ GSM: "gsm 2g", UMTS: "umts wcdma 3g", LTE: "lte 4g", NR: "nr 5g" }).flatMap(([tech, words]) =>
    words.split(" ").map((word) => [word, tech as Tech]),
  ),
);
const PREFIX =
  /^(gsm|2g|umts|wcdma|3g|lte|4g|nr|5g|servingcell|serving|server|serv|pcell|best|cpich|san?|as|sc|dl|gps|gnss)(.+)$/;
const SUFFIX = /^(.+?)(gsm|2g|umts|wcdma|3g|lte|4g|nr|5g|servingcell|serving|server|serveuse|inservice|dl|gps|wgs84)$/;

/** What a field becomes when its heading also names a technology, as in `NR RSRP` or `GSM Level`. */
const IN_TECH: Partial<Record<Field, Partial<Record<Tech, Field>>>> = {
  level_dbm: { GSM: "rxlev_dbm", UMTS: "rscp_dbm", LTE: "rsrp_dbm", NR: "nr_rsrp_dbm" },
  rsrp_dbm: { NR: "nr_rsrp_dbm" },
  rsrq_db: { NR: "nr_rsrq_db" },
  sinr_db: { NR: "nr_sinr_db" },
};

/** What a heading says of its column. */
export interface Meaning {
  /** As `Heading.key`, without the handset, the technology and words such as "serving". */
  key: string;
  field?: Field;
  /** If `field` is unset, the column's values decide between these fields. */
  candidates?: Field[];
  /** When two columns have the same field, the one with the lower rank is read. */
  rank: number;
  unit?: string;
  /** The column serves only these technologies. */
  techs?: Tech[];
  /** The column serves only this handset. */
  device?: string;
  /** The name is only a part of the heading. It is `doubtful` where the other words are not known. */
  byWords?: "sure" | "doubtful";
  /** If `field` is unset, the heading names this field, but for another cell, antenna or kind of measure. */
  mentions?: Field;
  /** The column is a neighbour's, or of another kind of radio, so leaving it unread needs no warning. */
  isOfOthers?: true;
}

export type Name = Pick<Meaning, "field" | "candidates" | "techs" | "rank">;

export const KNOWN = new Map<string, Name>();
for (const [field, keys, techs] of NAMES) {
  for (const key of keys.split(" ")) KNOWN.set(key, { field, techs, rank: KNOWN.size });
}
for (const [keys, candidates] of OPEN_NAMES) {
  for (const key of keys.split(" ")) KNOWN.set(key, { candidates, rank: KNOWN.size });
}

/** What a heading means where it is a known name as a whole. `meaningByWords` goes further. */
export function meaningOf(heading: string): Meaning {
  if (/^[-+\d.,: ]*$/.test(heading)) return { key: "", rank: 0 };
  const parsed = partsOf(heading);
  const { unit, device, group } = parsed;
  let key = parsed.key === "ci" && unit === "db" ? "ctoi" : parsed.key;
  let tech = TECH_WORDS.get(group[0]);
  let affixes = 0;
  for (; !KNOWN.has(key); affixes++) {
    const [, prefix, rest] = PREFIX.exec(key) ?? [];
    const [, start, suffix] = SUFFIX.exec(key) ?? [];
    if (!prefix && !suffix) return { key: parsed.key, unit, device, rank: 0 };
    const byPrefix = prefix && !KNOWN.has(start);
    tech = TECH_WORDS.get(byPrefix ? prefix : suffix) ?? tech;
    key = byPrefix ? rest : start;
  }
  const known = KNOWN.get(key)!;
  const isOtherCell = group.some((part) => /neighb|ncell|scan|detected|monitored/.test(part));
  const isOtherMeasure = known.field === "level_dbm" && !(unit ?? "dbm").startsWith("db");
  const isGpsFigure = parsed.key.startsWith("gps") && /^(level_dbm|quality|sinr_db)$/.test(known.field ?? "");
  if (isOtherCell || isOtherMeasure || isGpsFigure || (isCarrierPower({ key }) && tech && tech !== "GSM")) {
    return { key: parsed.key, unit, device, rank: 0 };
  }
  const field = known.field && inTech(known.field, tech);
  return { ...known, key, field, unit, device, techs: tech ? [tech] : known.techs, rank: known.rank + affixes / 100 };
}

export function inTech(field: Field, tech: Tech | undefined): Field {
  return (tech && IN_TECH[field]?.[tech]) ?? field;
}

/** Whether a column is `RSSI` or `Rx Power`, which is the serving cell's level only in GSM. */
export function isCarrierPower({ key }: Pick<Meaning, "key">): boolean {
  return key === "rssi" || key === "rxpower";
}

/** A heading's own words, apart from its handset and from the groups that lead it. */
export function partsOf(heading: string): Heading & { device?: string; group: string[] } {
  const { name, device, group } = unwrap(heading.slice(0, 300).normalize("NFKC"));
  return { ...parseHeading(name.replace(/(?<![a-z])c ?[/_-] ?i(?![a-z])/i, "ctoi")), device, group };
}

/** Takes apart TEMS's `MS1-RxLev Sub[1]` and ROMES's `GSM\Server Report\RxLev Sub : [1]`. */
function unwrap(heading: string): { name: string; device?: string; group: string[] } {
  const [, path = heading, handsetNumber] = /^(.*): ?\[(\d+)\]$/.exec(heading) ?? [];
  const group = path.split("\\");
  const last = group.pop()!.trim();
  const tag = /^(?:all|((?:ms|ue|dc) ?\d+))[-_ .]+|[-_ .]\(?((?:ms|ue)\d+)\)?$/i.exec(last);
  const name = tag ? last.replace(tag[0], "") : last;
  const handset = tag?.[1] ?? tag?.[2];
  return {
    name: name.replace(/\[[01]\]/, ""),
    device: handsetNumber ? `MS${handsetNumber}` : handset?.toUpperCase().replace(" ", ""),
    group: group.map((part) => part.toLowerCase()),
  };
}
