import {
  type ChainNodeParser,
  createFormatter,
  createParser,
  createProgram,
  DEFAULT_CONFIG,
  SchemaGenerator,
  ts,
} from "ts-json-schema-generator";
import { z } from "zod";
import { packagePath } from "../src/domain/package.js";
import { pipelineSettings } from "../src/pipeline/settings/schema.js";

const COMPUTED_TYPES = ["z.output", "Exclude", "Extract"];

function schemaOfType(file: string, type: string): object {
  const config = {
    ...DEFAULT_CONFIG,
    path: packagePath("src", file),
    tsconfig: packagePath("tsconfig.json"),
    skipTypeCheck: true,
  };
  const program = createProgram(config);
  const checker = program.getTypeChecker();
  // The generator cannot follow these, so the compiler first spells out what each comes to.
  const parser = createParser(program, config, (chain) =>
    chain.addNodeParser({
      supportsNode: (node) =>
        node.pos >= 0 &&
        !node.getSourceFile().isDeclarationFile &&
        (ts.isTypeReferenceNode(node)
          ? COMPUTED_TYPES.includes(node.typeName.getText())
          : ts.isIndexedAccessTypeNode(node) && node.getText().startsWith("(typeof ROWS)")),
      createType(node, context) {
        const flags = ts.NodeBuilderFlags.InTypeAlias | ts.NodeBuilderFlags.NoTruncation;
        const spelled = checker.typeToTypeNode(checker.getTypeAtLocation(node), undefined, flags)!;
        return (chain as ChainNodeParser).createType(spelled, context);
      },
    }),
  );
  return new SchemaGenerator(program, parser, createFormatter(config), config).createSchema(type);
}

/** The content of each file of schemas/. */
export function generateSchemas(): Record<string, string> {
  const schemas = {
    pipeline: z.toJSONSchema(pipelineSettings, { io: "input", target: "draft-7" }),
    report: schemaOfType("report/report-json.ts", "ReportJson"),
    manifest: schemaOfType("store/manifest.ts", "Manifest"),
  };
  return Object.fromEntries(
    Object.entries(schemas).map(([name, schema]) => [`${name}.schema.json`, `${JSON.stringify(schema, null, 2)}\n`]),
  );
}
