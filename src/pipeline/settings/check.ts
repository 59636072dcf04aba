import type { z } from "zod";
import { InputError } from "../../domain/errors.js";
import { LATEST_METHOD_VERSION, withMethodDefaults } from "../../domain/old-rule.js";
import { VERSION } from "../../domain/package.js";
import type { Section } from "../../domain/section.js";
import { checkSettings, type KeyLocator } from "../../ingest/settings-file.js";

/** Checks the settings of a run or of a stored report, and gives each that is left out the default of their version. */
export function checkRunSettings<Schema extends z.ZodType>(
  given: Section,
  schema: Schema,
  locate: KeyLocator,
): z.output<Schema> {
  const version = given.method_version;
  // This comes first, since a later release's settings may also hold keys that are unknown here.
  if (Number.isInteger(version) && Number(version) > LATEST_METHOD_VERSION) {
    throw new InputError(`is newer than Driveline ${VERSION}, which knows versions up to ${LATEST_METHOD_VERSION}`, {
      ...locate(["method_version"]),
      key: "method_version",
      value: version,
      remedy: "Upgrade Driveline.",
    });
  }
  return checkSettings(withMethodDefaults(schema, given), schema, locate);
}
