import type { EventKind } from "../../../domain/log.js";
import type { Mode, Tech } from "../../../domain/metrics.js";
import { fold } from "../../table/headings.js";
import { isBlank } from "../../table/numbers.js";

const MAX_WORD_CHARS = 200;
const MAX_REMEMBERED = 1000;

/** Reads a cell by the first pattern that fits it, in lower case with single spaces for punctuation. */
function vocabulary<Word>(patterns: [RegExp, Word][]): (cell: string) => Word | undefined {
  const remembered = new Map<string, Word | undefined>();
  let lastCell = "";
  let lastWord: Word | undefined;
  const read = (cell: string): Word | undefined => {
    if (cell.length > MAX_WORD_CHARS) return undefined;
    const known = remembered.get(cell);
    if (known !== undefined || remembered.has(cell)) return known;
    if (remembered.size === MAX_REMEMBERED) remembered.clear();
    const text = fold(cell)
      .replace(/[.,]0+$/, "")
      .replace(/[^\p{L}\p{N}]+/gu, " ")
      .trim();
    const word = isBlank(cell) ? undefined : patterns.find(([pattern]) => pattern.test(text))?.[1];
    remembered.set(cell, word);
    return word;
  };
  return (cell) => {
    if (cell !== lastCell) lastWord = read(cell);
    lastCell = cell;
    return lastWord;
  };
}

/** `none` is a handset with no network; `other` is a technology that has no metrics here. */
export const techOf = vocabulary<Tech | "none" | "other">([
  [/^(2|2 ?g|2 7?5 ?g|[ep]? ?gsm|e?gprs|edge|geran|dcs|pcs)( ?\d{3,4})?\b/, "GSM"],
  [/^(3|3 ?g|3 7?5 ?g|umts|w ?cdma|utran?|(dc )?hs[du]?pap?)( ?\d{3,4})?\b|^h$/, "UMTS"],
  [/^(4|4 ?g|4 5 ?g|(td |fdd |tdd )?lte(a|ca)?|e ?utran?)( ?\d{3,4})?\b/, "LTE"],
  [/^(5|5 ?g|(5g)?nr(5g)?|nsa|en ?dc)(n?sa)?\b/, "NR"],
  [/^(0|no (service|network|signal|coverage)|out of service|aucun|inconnu|pas de \w+|hors service)$/, "none"],
  [/^(cdma|ev ?do|1x|ehrpd|td ?scdma|wi ?fi|i?wlan|iden|tetra|wimax)/, "other"],
]);

export const modeOf = vocabulary<Mode>([
  [/^(mode |rrc |packet )?(idle|veille|repos)( mode)?$/, "idle"],
  [
    /^(mode |rrc )?(dedicated|dedie|connected|connecte|in call|active|(en )?(communication|appel))( mode)?$/,
    "dedicated",
  ],
]);

export const flagOf = vocabulary<boolean>([
  [/^(true|yes|y|1|vrai|oui)$/, true],
  [/^(false|no|n|0|faux|non)$/, false],
]);

/** Whether a word names the serving cell or another. */
export const roleOf = vocabulary<boolean>([
  [/^(serving|server|serveuse|primary ?(serving)?|registered)( cell)?$|\b((p|ps|sp) ?cell|pcc)$/, true],
  [/^(neighbou?r|voisin|ncell|nbr|detected|monitored|listed|secondary)|\b(s ?cell|scc)( ?\d+)?\b/, false],
]);

const otherRoleOf = vocabulary<boolean>([
  [/^((connection )?primary ?(serving|connection)|(celda )?servidora|bedienend\w*)$/, true],
  [
    /^((connection )?(none|secondary) ?(serving|connection)?|(celda )?vecin\w+|nachbar\w*|(non|not) ?(serving|registered))$/,
    false,
  ],
]);

/** Extends `roleOf` with Android's words and more languages. Here `NONE` is a role, and not the lack of a value. */
export function anyRoleOf(cell: string): boolean | undefined {
  return cell === "NONE" ? false : (roleOf(cell) ?? otherRoleOf(cell));
}

/** Whether a receiver had a fix. A position from the network is none. */
export const fixOf = vocabulary<boolean>([
  [/^(0|v|n|no|false|void|no ?fix|not fixed|fix not available|searching|lost|estimated|network|cell|wi ?fi)$/, false],
  [
    /^(no|kein|sin|pas de|sans) (fix|gps|signal|senal|position|posicion)$|^(non|faux|nein|falsch|falso|dead reckoning)$/,
    false,
  ],
  [/^([1-9]|a|g|y|yes|true|valid|ok|fix(ed)?|(fix )?[23] ?d( ?fix)?|d?gps( fix)?|gnss|sps|rtk.*|fused)$/, true],
]);

/** Whether a cell says that there was no fix. Here words that elsewhere mean "no value", such as `none`, say so too. */
export function hasNoFix(cell: string): boolean {
  return !(fixOf(cell) ?? !/^(none|invalid|not valid)$/i.test(cell));
}

const HANDOVER = String.raw`\b(hand ?over|hand ?off|ho|transfert)\b`;

/** `idle` and `dedicated` are changes of mode, which are no events of their own. */
const eventOf = vocabulary<EventKind | Mode>([
  [/^idle mode$/, "idle"],
  [/^dedicated mode$/, "dedicated"],
  [new RegExp(`^(?=.*${HANDOVER}).*(fail|echec)`), "handover_failure"],
  [new RegExp(`^(?=.*${HANDOVER}).*(attempt|command|request|start|tentative)`), "handover_attempt"],
  [new RegExp(HANDOVER), "handover"],
  [/^(?!.*(fail|echec)).*reselection/, "reselection"],
  [/dropped call|call drop|drop call|^drop(ped)?$|coupure|appel coupe/, "call_drop"],
  [/blocked call|call (block|(setup )?fail)|echec (d |de l )?appel|appel bloque/, "call_failure"],
  [/call attempt(?! retry)|call start$|tentative d appel/, "call_attempt"],
  [/call (established|connected)|appel etabli/, "call_connected"],
  [/call (end|release|disconnect)|fin (d |de l )appel/, "call_end"],
]);

/** The events that a cell names. `detail` is the name without what may be a phone number. */
export function eventsIn(cell: string): { kind: EventKind | Mode; detail: string }[] {
  return cell.split(/[;,|\n]/).flatMap((name) => {
    const kind = eventOf(name);
    return kind ? [{ kind, detail: name.replace(/\+?\d[\d ().-]{3,}/g, "").trim() }] : [];
  });
}

/** Tells the mode from a message: a handset sends measurement reports only while it has a dedicated channel. */
export const modeOfMessage = vocabulary<Mode>([[/^(enhanced )?measurement report$/, "dedicated"]]);
