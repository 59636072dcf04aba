import type { Tech } from "../../../domain/metrics.js";
import { KMH_PER_UNIT } from "../../files/units.js";
import { offsetsOfZoneName } from "../../time/zone-names.js";
import { type Field, isRadio } from "./fields.js";
import { inTech, KNOWN, type Meaning, meaningOf, type Name, partsOf, TECH_WORDS } from "./names.js";

const setOf = (words: string): Set<string> => new Set(words.split(/\s+/));

/** Names that only this way of matching knows. */
const MORE_NAMES: [string, Pick<Name, "field" | "candidates" | "techs">][] = [
  [
    "carriername networkname operatorcode operatorid opname netopname spn betreiber netzbetreiber operador operadora operatore",
    { field: "operator" },
  ],
  ["carrier", { candidates: ["operator"] }],
  ["tecnologia technik netztyp netzart tipodered tipoderede", { field: "tech" }],
  ["isservingcell isprimary isprimarycell isregisteredcell", { field: "serving" }],
  ["isneighborcell isneighbourcell", { field: "neighbour" }],
  ["cgi longcid", { field: "cell" }],
  ["ecgi", { field: "cell", techs: ["LTE"] }],
  ["physicalcellidentity physicallayeridentity physcellid phycellid", { field: "cell_code", techs: ["LTE", "NR"] }],
  ["pscpci pcipsc", { field: "cell_code" }],
  ["trackingareacode trackingarea", { field: "area_code", techs: ["LTE", "NR"] }],
  ["locationareacode lactacsid taclac", { field: "area_code" }],
  ["channelnumber", { field: "channel" }],
  ["ssbrsrp", { field: "nr_rsrp_dbm" }],
  ["ssbrsrq", { field: "nr_rsrq_db" }],
  ["ssbsinr", { field: "nr_sinr_db" }],
  ["referencesignalreceivedpower", { field: "rsrp_dbm" }],
  ["referencesignalreceivedquality", { field: "rsrq_db" }],
  ["receivedsignalcodepower", { field: "rscp_dbm" }],
  // A misreading of Ec/Io that loggers have taken up.
  ["eclo", { field: "ecno_db" }],
  ["latitud latitudine breitengrad breite", { field: "lat" }],
  ["longitud longitudine langengrad laengengrad lange laenge", { field: "lon" }],
  ["geschwindigkeit velocidad", { field: "speed_kmh" }],
  ["genauigkeit horizontalacc gpsacc hacc acc", { field: "accuracy_m" }],
  ["zeit uhrzeit zeitstempel hora", { field: "time" }],
  ["datum fecha", { field: "date" }],
  ["hdop", { field: "hdop" }],
  ["satellites sats numsat numsats numsatellites satellitesused satcount", { field: "satellites" }],
  ["fix fixquality fixtype fixmode fixstatus fixvalid gpsquality gpsstatus gpsvalid positionvalid", { field: "fix" }],
  ["valid location locationprovider locationsource positionsource", { candidates: ["fix"] }],
];

const NAMES = new Map(KNOWN);
for (const [keys, name] of MORE_NAMES) for (const key of setOf(keys)) NAMES.set(key, { ...name, rank: NAMES.size });

/** These names, like the metrics' own, mean one thing whatever words come before them. */
const TELLING = setOf(`timestamp datetime time longitude latitude lon lat lng operator operatorname operateur plmn
  mccmnc technology tech rat cellid cellidentity eci nci cgi ecgi enodebid enbid rncid pci psc bsic scramblingcode
  physicalcellid physicalcellidentity physicallayeridentity lac tac arfcn bcch uarfcn earfcn nrarfcn timingadvance
  events`);

/** Everyday names, which count only among words that are all known. */
const EVERYDAY = setOf(`signalstrength signallevel dbm ci cid mcc mnc registered isregistered channel channelnumber
  system date accuracy long hdop satellites sats fix fixquality fixtype fixmode fixstatus`);

/** Words that say that a value is of the serving cell, or say nothing against it. */
const SERVING = setOf("serving server serv servingbeam serveuse pcell pscell spcell pcc primary best active aset a1");
const NEUTRAL = setOf(`m s sc cell set categorized kpi rf ue ms info rs crs cpich pilot dl downlink inst current sub
  anchor dbm db gps gnss position positioning pos location deg decimal wgs84 utc data packet network radio value 1st
  all logs level signal measured instant instantaneous modem phone mobile android of the own`);
/** A sum or a mean serves where the best cell's own value is missing. */
const SUMMED = setOf("agg aggr aggregate aggregated total combined avg average mean filtered home sim");

/** Two words written as one: a name and its index, as in `RSRP1`, or two names of a technology, as in `NR5G`. */
const GLUED = /^(?:(rsr[pq]|rscp|sinr|snr|lev|qual)(\d+)|(nr|lte|[45]g)(nr|lte|[45]g))$/;

const NEIGHBOUR =
  /\b(n(eigh\w*|cell\w*|br?s?\d*|rx|c?[1-9]\d*| cell)|voisin\w*|nachbar\w*|vecin\w*|detected|monitored|listed|[md]\d+)\b/;
const OTHER_CELL =
  /\b(s ?cells?\d*|scc\d*|secondary|a[2-9]|second|third|2nd|3rd|scan\w*|top\d*|target|candidate|non|adj(acent)?|interfer\w*)\b/;
const OTHER_MEASURE = new RegExp(
  String.raw`\b((ant|antenna|rx|port|path|chain|branch|beam) ?\d|antenna|diversity|ul|uplink|tx|csi|p[du][sc]ch|dmrs|trs|srs|` +
    String.raw`asu|min\w*|max\w*|std\w*|var|delta|diff\w*|thr\w*|offset|count|norm\w*|pred\w*|expected|prev\w*|last|next|` +
    String.raw`lag|old|setup|duration|elapsed|response|trip)\b`,
);
const OTHER_RADIO = /\b(wi ?fi|wlan|cdma\w*|ev ?do|1x\w*|bluetooth|gps|gnss|sat|satellite)\b/;
/** Beside a longitude or a latitude, these make it a base station's. */
const OF_A_SITE = /\b(site|cell|bts|tower|[eg]nb|[eg] ?node ?b|bs|station|sector|serv\w*|sc)\b/;

/**
 * What a heading means by its words, so that `LTE-S_PCell RSRP` and `Active RSCP (dBm)(0)` need no entry of their own.
 * A heading that is a known name as a whole keeps that meaning, and outranks all others.
 */
export function meaningByWords(heading: string): Meaning {
  const whole = meaningOf(heading);
  if (whole.key === "" || whole.candidates) return whole;
  const { words: written, group } = partsOf(heading);
  const words = written.flatMap((word) => GLUED.exec(word)?.slice(1).filter(Boolean) ?? word);
  const isPosition = (field?: Field): boolean => field === "lon" || field === "lat";
  if (whole.field && group.some((part) => OTHER_CELL.test(part)))
    return { ...whole, field: undefined, mentions: whole.field };
  if (whole.field) {
    return isPosition(whole.field) && OF_A_SITE.test(words.join(" ")) ? { ...whole, field: undefined } : whole;
  }
  const before = group.flatMap((part) => part.split(/[^a-z\d]+/)).filter(Boolean);
  if (NEIGHBOUR.test([...before, ...words].join(" "))) return { ...whole, isOfOthers: true };
  const found = bestName(words, whole.unit);
  if (!found) return whole;

  const { name, key } = found;
  before.push(...words.slice(0, found.start));
  const after = words.slice(found.end);
  const others = [...before, ...after];
  const tech = others.map((word) => TECH_WORDS.get(word)).findLast(Boolean) as Tech | undefined;
  const field = name.field && inTech(others.includes("full") ? fullOf(name.field) : name.field, tech);
  const index = Math.max(0, ...others.filter((word) => /^\d+$/.test(word)).map(Number));
  const text = `${before.join(" ")} | ${after.join(" ")}`;
  const isKnown = (word: string): boolean =>
    [SERVING, NEUTRAL, SUMMED, TECH_WORDS].some((known) => known.has(word)) ||
    /^(\d+|full)$/.test(word) ||
    (field === "time" && (word === "local" || offsetsOfZoneName(word.toUpperCase()).length > 0)) ||
    (isPosition(field) && /^([nsewo]|north|south|east|west)$/.test(word));
  const isMetric = field !== undefined && isRadio(field);
  if (isPosition(field) && OF_A_SITE.test(text)) return whole;
  if (others.length > 0 && !isTelling(key, name) && !others.every(isKnown)) return whole;
  if (index > 1 || (isMetric && OTHER_RADIO.test(text))) return { ...whole, isOfOthers: true };
  if (OTHER_CELL.test(text) || OTHER_MEASURE.test(text) || !after.every(isKnown)) {
    return { ...whole, mentions: field };
  }
  const summed = others.filter((word) => SUMMED.has(word)).length;
  const unknown = before.filter((word) => !isKnown(word)).length;
  return {
    ...whole,
    ...name,
    key,
    field,
    techs: tech ? [tech] : name.techs,
    rank: 1000 * (1 + index + 2 * summed + (unknown > 0 ? 1 : 0)) + name.rank + others.length / 100,
    byWords: unknown > 0 && !others.some((word) => SERVING.has(word)) ? "doubtful" : "sure",
  };
}

function isTelling(key: string, { field }: Name): boolean {
  const isOwnName = field !== undefined && isRadio(field) && field !== "level_dbm" && field !== "quality";
  return TELLING.has(key) || (isOwnName && !/^(cir|rxl|rxq)$/.test(key));
}

/** The run of words that is a name: a metric's before any other, then the longest. */
function bestName(words: string[], unit = ""): { key: string; name: Name; start: number; end: number } | undefined {
  let best: ReturnType<typeof bestName>;
  let bestScore = 0;
  for (let start = 0; start < words.length; start++) {
    for (let end = start + 1; end <= Math.min(words.length, start + 4); end++) {
      const key = words.slice(start, end).join("");
      const name = NAMES.get(key);
      if (!name) continue;
      const isSpeed = name.field === "speed_kmh" && unit in KMH_PER_UNIT;
      if (end - start < words.length && !isTelling(key, name) && !EVERYDAY.has(key) && !isSpeed) continue;
      if (name.field === "level_dbm" && !(unit || "dbm").startsWith("db")) continue;
      const score = key.length + (isTelling(key, name) ? (isRadio(name.field!) ? 200 : 100) : 0);
      if (score > bestScore) [best, bestScore] = [{ key, name, start, end }, score];
    }
  }
  return best;
}

function fullOf(field: Field): Field {
  const full: Partial<Record<Field, Field>> = {
    rxlev_dbm: "rxlev_full_dbm",
    rxqual: "rxqual_full",
    fer_pct: "fer_full_pct",
  };
  return full[field] ?? field;
}
