import type { DiagnosisClass } from "../../analysis/description/result.js";

export const CLASS_WORDS: Record<DiagnosisClass, string> = {
  coverage: "weak coverage",
  interference: "interference",
  suspected_coupling: "suspected coupling",
  undetermined: "bad quality of undetermined kind",
  fine: "fine",
};
