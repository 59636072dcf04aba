// Lets Node import the TypeScript sources itself. Vite's module runner would turn each use of an import into a call of
// a getter, which the numerical code pays for in its inner loops.
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { transform } from "esbuild";

const PACKAGE = new URL("../../src/domain/package.ts", import.meta.url).href;
const UNBUILT_PACKAGE = new URL("unbuilt-package.ts", import.meta.url).href;

const isTypeScript = (url) => url?.startsWith("file:") && new URL(url).pathname.endsWith(".ts");

export function resolve(specifier, context, next) {
  if (!specifier.startsWith(".") || !isTypeScript(context.parentURL)) return next(specifier, context);
  const source = new URL(specifier.replace(/\.js$/, ".ts"), context.parentURL);
  if (!existsSync(source)) return next(specifier, context);
  const standsIn = process.env.DRIVELINE_UNBUILT && source.href === PACKAGE && context.parentURL !== UNBUILT_PACKAGE;
  return next(standsIn ? UNBUILT_PACKAGE : source.href, context);
}

export async function load(url, context, next) {
  if (!isTypeScript(url)) return next(url, context);
  const sourcefile = fileURLToPath(url);
  const options = { sourcefile, loader: "ts", target: "node20", sourcemap: "inline", sourcesContent: false };
  const { code } = await transform(readFileSync(sourcefile, "utf8"), options);
  return { format: "module", source: code, shortCircuit: true };
}
