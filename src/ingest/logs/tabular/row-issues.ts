/** The issues that a row can have, each with its wording in a warning. */
export const ROW_ISSUES = {
  relabelled: "whose channel and cell are of another technology than their label, and were read as that",
  unplaced: "whose channel and cell do not fit their label, kept as samples with no technology or value",
  kept: "whose channel does not fit their technology, and were read by their label all the same",
  anchored: "labelled NR on a channel that is not NR's, whose values may be those of the LTE anchor",
  noFix: "whose position was left out, since the receiver says that it had no fix",
  noTech: "with a level but no technology, kept as samples with no value (ingest.tech gives them one)",
  otherTech: "of a technology other than GSM, UMTS, LTE or NR, passed over",
  notServing: "with a level of another technology than their own, which was left out",
  offGlobe:
    "whose position is no longitude and latitude in degrees, and was left out (it may be projected, or swapped)",
};
export type RowIssue = keyof typeof ROW_ISSUES;

/** How many rows had each issue that needs a warning. */
export type IssueCounts = Record<RowIssue, number>;

export function noIssues(): IssueCounts {
  return Object.fromEntries(Object.keys(ROW_ISSUES).map((issue) => [issue, 0])) as IssueCounts;
}
