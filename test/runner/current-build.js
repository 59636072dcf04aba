import { execFileSync } from "node:child_process";
import { isBuildCurrent } from "../../scripts/sources.mjs";

/** Builds dist/ where it is missing or stale, before the tests and before each rerun of a watch. */
export default function keepBuildCurrent(project) {
  const cwd = project.config.root;
  const build = () => {
    if (isBuildCurrent(cwd)) return;
    console.log("Building dist/, which is missing or was made from other sources.");
    execFileSync(process.execPath, ["scripts/build.mjs"], { cwd, stdio: "inherit" });
  };
  build();
  project.onTestsRerun(build);
}
