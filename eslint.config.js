import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import tseslint from "typescript-eslint";

/** A folder imports only from those after it. */
const LAYERS = [
  "cli",
  "pipeline",
  "models",
  "report",
  "explorer",
  "analysis",
  "exposure",
  "store",
  "ingest",
  "geo",
  "physics",
  "domain",
];

const layerRules = LAYERS.slice(1).map((layer, index) => {
  const above = `^(\\.\\.\\x2f)+((${LAYERS.slice(0, index + 1).join("|")})\\x2f|index\\.js)`;
  const message = `${layer}/ imports only from the folders below it: ${LAYERS.join(" > ")}.`;
  const patterns = [{ regex: above, message }];
  if (layer === "physics") {
    patterns.push({ regex: "^(node:|zod$)", message: "physics/ holds only formulas: specs and files go in models/." });
  }
  return {
    files: [`src/${layer}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-syntax": ["error", { selector: `ImportExpression[source.value=/${above}/]`, message }],
      "no-console": "error",
      "no-restricted-properties": [
        "error",
        ...["exit", "stdout", "stderr"].map((property) => ({
          object: "process",
          property,
          message: "Only cli/ prints or exits.",
        })),
        ...["localeCompare", "toLocaleString"].map((property) => ({
          property,
          message: "Output must not depend on the locale.",
        })),
      ],
    },
  };
});

export default tseslint.config(
  { ignores: ["dist", "reports", "coverage", "test/fixtures"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["**/*.{js,mjs}"],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
  { rules: { eqeqeq: "error", "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] } },
  {
    files: ["src/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["src/**"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } })],
    },
    rules: {
      "import-x/no-cycle": ["error", { includeTypes: true, ignoreExternal: true }],
      // The search for circles cannot see a type that is written as `import("./file.js").Name`.
      "@typescript-eslint/consistent-type-imports": "error",
    },
  },
  layerRules,
);
