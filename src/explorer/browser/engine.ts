import { AsyncDuckDB, DuckDBDataProtocol, VoidLogger } from "@duckdb/duckdb-wasm";
import { type RecordBatch, RecordBatchReader, Table } from "apache-arrow";
import { SITE_FILES } from "../catalog.js";

/** How long a query gets to heed a cancellation before DuckDB is started afresh. */
const CANCEL_GRACE_MS = 1000;

/** Extensions would come from the network, and DuckDB-Wasm can hang waiting for one. */
const SET_UP = `
  SET autoinstall_known_extensions = false;
  SET autoload_known_extensions = false;
  ATTACH '${SITE_FILES.database}' AS report (READ_ONLY);
  SET search_path = 'memory.main,report.main';
  SET enable_external_access = false;`;

export class Cancelled extends Error {}

export async function fetchSiteFile(name: string): Promise<Response> {
  const response = await fetch(name, { cache: "no-cache" });
  if (!response.ok) throw new Error(`${name} could not be loaded: the server answered ${response.status}.`);
  return response;
}

/** Fetches a file as a blob URL, which has the right content type whatever a static host sends. */
async function blobUrlOf(name: string, type: string): Promise<string> {
  return URL.createObjectURL(new Blob([await (await fetchSiteFile(name)).blob()], { type }));
}

/** DuckDB-Wasm in a worker, over the report's tables. Statements run one at a time. */
export class Engine {
  private database!: AsyncDuckDB;
  private connection = 0;
  private lastTurn: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly workerUrl: string,
    private readonly wasmUrl: string,
    private readonly tables: Blob,
  ) {}

  static async load(): Promise<Engine> {
    const files = await Promise.all([
      blobUrlOf(SITE_FILES.worker, "text/javascript"),
      blobUrlOf(SITE_FILES.engine, "application/wasm"),
      fetchSiteFile(SITE_FILES.database).then((response) => response.blob()),
    ]);
    const engine = new Engine(...files);
    await engine.start();
    return engine;
  }

  /** Passes each batch (at least one) to `take` until it returns false. Throws `Cancelled` if `signal` aborts. */
  run(sql: string, signal: AbortSignal, take: (batch: RecordBatch) => boolean): Promise<void> {
    const turn = this.lastTurn.then(() => this.runNow(sql, signal, take));
    this.lastTurn = turn.catch(() => {});
    return turn;
  }

  /** The whole result of one of the page's own queries. */
  async table(sql: string): Promise<Table> {
    const batches: RecordBatch[] = [];
    await this.run(sql, new AbortController().signal, (batch) => batches.push(batch) > 0);
    return new Table(batches);
  }

  /** As `table`, for a few rows of texts and doubles. */
  async rows<Row>(sql: string): Promise<Row[]> {
    return (await this.table(sql)).toArray().map((row) => row.toJSON());
  }

  private async runNow(sql: string, signal: AbortSignal, take: (batch: RecordBatch) => boolean): Promise<void> {
    if (signal.aborted) throw new Cancelled();
    const reading = this.read(sql, signal, take);
    await Promise.race([reading, new Promise((stop) => signal.addEventListener("abort", stop))]);
    if (!signal.aborted) return;

    // A worker that is deep in one step of a query reads no messages.
    const settled = Promise.allSettled([reading, this.database.cancelPendingQuery(this.connection)]);
    if (!(await Promise.race([settled, new Promise((giveUp) => setTimeout(giveUp, CANCEL_GRACE_MS))]))) {
      await this.database.terminate();
      await this.start();
      throw new Cancelled("DuckDB had to start afresh, so any tables that you created are gone.");
    }
    throw new Cancelled();
  }

  private async start(): Promise<void> {
    const database = new AsyncDuckDB(new VoidLogger(), new Worker(this.workerUrl));
    await database.instantiate(this.wasmUrl);
    // Read from the blob as needed, so that the tables take none of WebAssembly's 4 GB.
    await database.registerFileHandle(SITE_FILES.database, this.tables, DuckDBDataProtocol.BROWSER_FILEREADER, true);
    this.connection = await database.connectInternal();
    await database.runQuery(this.connection, SET_UP);
    this.database = database;
  }

  private async read(sql: string, signal: AbortSignal, take: (batch: RecordBatch) => boolean): Promise<void> {
    const stream = await (await RecordBatchReader.from(this.bytesOf(sql, signal))).open();
    // A stream comes without its dictionaries, so an ENUM would read as NULL. A whole result has them.
    const hasEnum = stream.schema.dictionaries.size > 0;
    const batches = hasEnum ? RecordBatchReader.from(await this.database.runQuery(this.connection, sql)) : stream;
    for await (const batch of batches) if (!take(batch)) break;
  }

  /** The result in Arrow's stream format. DuckDB-Wasm's own reader is an Arrow too old for its intervals. */
  private async *bytesOf(sql: string, signal: AbortSignal): AsyncIterable<Uint8Array> {
    const { database, connection } = this;
    let bytes = await database.startPendingQuery(connection, sql, true);
    while (!bytes && !signal.aborted) bytes = await database.pollPendingQuery(connection);
    while (bytes?.length !== 0) {
      if (bytes) yield bytes;
      if (signal.aborted) throw new Cancelled();
      bytes = await database.fetchQueryResults(connection);
    }
  }
}
