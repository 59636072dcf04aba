/** The columns of OpenCelliD's and Mozilla's exports of cells. The files of single countries come with no header. */
const HEADINGS = "radio mcc net area cell unit lon lat range samples changeable created updated averageSignal".split(
  " ",
);

/** The headings of such an export, if a row has the shape of its rows. */
export function openCellIdHeadings(cells: string[]): string[] | undefined {
  const [radio, ...rest] = cells.slice(0, HEADINGS.length);
  const hasWidth = cells.length >= HEADINGS.length && !cells.slice(HEADINGS.length).some(Boolean);
  const areNumbers = rest.every((cell) => /^[-+\d.,e\s]*$/i.test(cell));
  return hasWidth && areNumbers && /^(GSM|UMTS|LTE|NR|CDMA)$/i.test(radio) ? HEADINGS : undefined;
}
