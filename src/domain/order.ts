/** Orders text by code unit, so that no output depends on the locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** As `compareText`, with NULL after all text. */
export function nullLast(a: string | null, b: string | null): number {
  return Number(a === null) - Number(b === null) || compareText(a ?? "", b ?? "");
}
