let uses = 0;

export function noteGdalUse(): void {
  uses++;
}

/** The result of `read`, and the optional libraries that it needed, which an audit bundle then has to pack. */
export async function withLibraries<Result>(read: () => Promise<Result>): Promise<Result & { libraries: string[] }> {
  const before = uses;
  const result = await read();
  return { ...result, libraries: uses > before ? ["gdal3.js"] : [] };
}
