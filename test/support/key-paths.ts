/** The path of every key in a JSON value, with `[]` for any row of a list. */
export function keyPaths(value, path = "") {
  if (typeof value !== "object" || value === null) return [];
  const paths = Object.entries(value).flatMap(([key, item]) =>
    Array.isArray(value) ? keyPaths(item, `${path}[]`) : [`${path}.${key}`, ...keyPaths(item, `${path}.${key}`)],
  );
  return [...new Set(paths)];
}

/** The path of every key that a JSON Schema allows, and of every listed value. */
export function schemaPaths(schema, path = "") {
  if (typeof schema !== "object") return [];
  const choices = [...(schema.anyOf ?? []), ...(schema.oneOf ?? []), ...(schema.allOf ?? [])];
  return [
    ...(schema.enum ?? []).map((value) => `${path}=${value}`),
    ...choices.flatMap((choice) => schemaPaths(choice, path)),
    ...schemaPaths(schema.items, `${path}[]`),
    ...schemaPaths(schema.additionalProperties, `${path}.*`),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, item]) => [
      `${path}.${key}`,
      ...schemaPaths(item, `${path}.${key}`),
    ]),
  ];
}
