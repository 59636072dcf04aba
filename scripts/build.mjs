// Bundles the command, the library, the worker thread and the browser code into dist/. The same sources and lock file
// give the same bytes in any folder, and dist/SHA256SUMS lists them: the hash of that list is the hash of the build.
import { createHash } from "node:crypto";
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { globSync } from "tinyglobby";
import { hashSources, SOURCES_HASH_FILE } from "./sources.mjs";
import { assembleFields } from "./wasm.mjs";

/**
 * Libraries that a run may load, and that stay outside dist/ because they have files of their own. These files of
 * theirs count in the build's hash, and go into an audit bundle. package.json pins their versions for that reason.
 */
const RUN_LIBRARIES = {
  "gdal3.js": ["node.js", "dist/package/gdal3.node.js", "dist/package/gdal3WebAssembly.*"],
  piscina: ["dist/**/*.{js,mjs}"],
};

/** These bear on no report. They have native code, are optional, or give the user objects of the user's own copy. */
const OTHER_LIBRARIES = ["@duckdb/node-api", "apache-arrow", "bullmq", "ioredis", "canvas"];

/** The rest is bundled: it loads several times sooner, and a release draws its reports with fixed code. */
const EXTERNAL = [...Object.keys(RUN_LIBRARIES), ...OTHER_LIBRARIES];

/** The bundler cannot see a library that the code loads on first use with `createRequire`, until it is a plain call. */
const bundleLazyRequires = {
  name: "bundle-lazy-requires",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: "ts",
      contents: readFileSync(path, "utf8").replace(/createRequire\(import\.meta\.url\)(?=\(")/g, "require"),
    }));
  },
};

// Taken first, so that a file that is saved meanwhile leaves the build stale.
const sourcesHash = hashSources();

for (const name of existsSync("dist") ? readdirSync("dist") : []) {
  if (name !== "types") rmSync(`dist/${name}`, { recursive: true });
}

// The output names its sources, so a linked node_modules must not be followed to where it really lies.
const common = { bundle: true, preserveSymlinks: true, metafile: true };

const node = await build({
  ...common,
  entryPoints: {
    cli: "src/cli/main.ts",
    index: "src/index.ts",
    thread: "src/pipeline/thread.ts",
    // The tests run the built command in their own process through this.
    execute: "src/cli/execute.ts",
  },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: EXTERNAL,
  plugins: [bundleLazyRequires],
  // Bundled CommonJS asks for Node's own modules with `require`.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);',
  },
});
chmodSync("dist/cli.js", 0o755);

writeFileSync("dist/fields.wasm", await assembleFields());

const browser = await build({
  ...common,
  entryPoints: { report: "src/report/browser/main.ts", explorer: "src/explorer/browser/main.ts" },
  outdir: "dist/browser",
  minify: true,
  format: "iife",
  target: "es2022",
  loader: { ".png": "dataurl" },
});

const isLicence = (file) => /^(licen[cs]e|notice|copying)/i.test(file);
const sources = Object.keys({ ...node.metafile.inputs, ...browser.metafile.inputs });
const packages = new Set(sources.flatMap((path) => /^[^:]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
const notices = [...packages].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const texts = readdirSync(folder)
    .filter(isLicence)
    .sort()
    .map((file) => readFileSync(`${folder}/${file}`, "utf8"));
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
});
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join(`\n${"-".repeat(80)}\n`));

const libraryFiles = Object.entries(RUN_LIBRARIES).flatMap(([name, patterns]) => {
  const cwd = `node_modules/${name}`;
  const files = ["package.json", ...readdirSync(cwd).filter(isLicence), ...globSync(patterns, { cwd })];
  return files.map((file) => `${cwd}/${file}`);
});
const programFiles = ["package.json", "LICENSE", ...globSync("dist/**", { ignore: "dist/types" }), ...libraryFiles];
const sumLine = (path) => `${createHash("sha256").update(readFileSync(path)).digest("hex")}  ${path}\n`;
writeFileSync("dist/SHA256SUMS", programFiles.sort().map(sumLine).join(""));

// The explorer loads two of DuckDB-Wasm's files, a quarter of that package. They bear on no report, so are not listed.
for (const file of ["duckdb-eh.wasm", "duckdb-browser-eh.worker.js"]) {
  cpSync(`node_modules/@duckdb/duckdb-wasm/dist/${file}`, `dist/duckdb-wasm/${file}`);
}

writeFileSync(SOURCES_HASH_FILE, sourcesHash);
