import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { DuckDBInstance } from "@duckdb/node-api";
import { resolveStored } from "../files.js";
import { type Manifest, readManifest } from "../manifest.js";
import { viewsSql } from "../views.js";
import { duckdb } from "./duckdb.js";
import { Session } from "./session.js";
import { checkStoreFiles } from "./store-files.js";

/** A report's views in an in-memory DuckDB. It only reads files that never change, so it takes no lock. */
export class ReportDatabase {
  private constructor(
    readonly manifest: Manifest,
    readonly storePath: string,
    private readonly instance: DuckDBInstance,
    private readonly spillFolder: string,
  ) {}

  static async open(dir: string): Promise<ReportDatabase> {
    const manifest = await readManifest(dir);
    const storePath = resolveStored(dir, manifest.store);
    checkStoreFiles(manifest, storePath, "size");

    // DuckDB makes this folder only when a query outgrows memory; its own choice is one in the working folder.
    const spillFolder = join(tmpdir(), `driveline-sql-${randomUUID()}`);
    const instance = await duckdb.DuckDBInstance.create(":memory:", {
      autoinstall_known_extensions: "false",
      autoload_known_extensions: "false",
      temp_directory: spillFolder,
    });
    const database = new ReportDatabase(manifest, storePath, instance, spillFolder);
    const connection = await instance.connect();
    try {
      await connection.run(`SET GLOBAL Calendar = 'gregorian';\n${viewsSql(manifest, storePath)}`);
    } catch (error) {
      database.close();
      checkStoreFiles(manifest, storePath, "hash");
      throw error;
    } finally {
      connection.closeSync();
    }
    return database;
  }

  async connect(): Promise<Session> {
    return new Session(await this.instance.connect(), () => checkStoreFiles(this.manifest, this.storePath, "hash"));
  }

  close(): void {
    this.instance.closeSync();
    rmSync(this.spillFolder, { recursive: true, force: true });
  }
}

/** Runs `work` in one session on the report in `dir`, and closes it whatever happens. */
export async function withSession<Result>(
  dir: string,
  work: (session: Session, database: ReportDatabase) => Promise<Result>,
): Promise<Result> {
  const database = await ReportDatabase.open(dir);
  let session: Session | undefined;
  try {
    session = await database.connect();
    return await work(session, database);
  } finally {
    session?.close();
    database.close();
  }
}
