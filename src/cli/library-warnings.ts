import { format } from "node:util";
import { logJson } from "./progress.js";

/** Turns what libraries and Node itself print on standard error into events, so that every line there is JSON. */
export function logLibraryWarningsAsJson(): void {
  const warn = (...parts: unknown[]): void => logJson({ event: "warning", message: format(...parts) });
  const printError = console.error;
  console.warn = warn;
  // Our own events are printed with `console.error` too.
  console.error = (...parts) => (String(parts[0]).startsWith('{"time":') ? printError(...parts) : warn(...parts));
  process.removeAllListeners("warning").on("warning", ({ name, message }) => warn(`${name}: ${message}`));
}
