import type { DuckDBConnection, DuckDBDataChunk, DuckDBResult, DuckDBType, DuckDBValue } from "@duckdb/node-api";
import { InputError, messageOf } from "../../domain/errors.js";
import { duckdb } from "./duckdb.js";
import { SqlError } from "./sql-error.js";
import { onItsLine, splitStatements, type Statement } from "./statements.js";
import { withFieldNames } from "./struct-fields.js";

export type SqlParameter = string | number | bigint | boolean | null;

export interface SqlResult {
  /**
   * The columns' names, made distinct by `:1`, `:2` and so on. A statement that gives no rows, such as CREATE, has
   * none.
   */
  names: string[];
  types: DuckDBType[];
  /** Each batch holds an array of values for each column. DuckDB works only as far ahead as they are taken. */
  batches: AsyncIterable<DuckDBValue[][]>;
}

/** Errors that lie in the SQL itself, whatever the files hold. */
const SQL_FAULT = /^(Parser|Binder|Catalog|Conversion|INTERRUPT) Error/;

/** Splits a script into its statements, and throws if it has none. */
export function statementsOf(script: string): Statement[] {
  const statements = splitStatements(script);
  if (statements.length > 0) return statements;
  throw new InputError("There is no SQL to run", { remedy: "Give a statement, such as: SELECT * FROM effects" });
}

function distinctNames(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let distinct = name;
    for (let count = 1; taken.has(distinct); count++) distinct = `${name}:${count}`;
    taken.add(distinct);
    return distinct;
  });
}

function columnsOf(chunk: DuckDBDataChunk): DuckDBValue[][] {
  const { rowCount, columnCount } = chunk;
  return Array.from({ length: columnCount }, (_, column) => {
    const vector = chunk.getColumnVector(column);
    withFieldNames(vector.type);
    const values = new Array<DuckDBValue>(rowCount);
    for (let row = 0; row < rowCount; row++) values[row] = vector.getItem(row);
    return values;
  });
}

/** One connection. It runs one statement at a time: starting another ends the one before. */
export class Session {
  private interrupted = false;

  constructor(
    private readonly connection: DuckDBConnection,
    /** Throws if a damaged store could be the cause of a failure. */
    private readonly checkStore: () => void,
  ) {}

  /** Runs a statement to its end, and drops its rows. `sql` may stand in for it, where it is wrapped in another. */
  async run(statement: Statement, sql = onItsLine(statement)): Promise<void> {
    await this.connection.run(sql).catch((error) => this.fail(statement, messageOf(error)));
  }

  /** Runs a script's statements in order but for the last, which it gives back. */
  async runUpToLast(script: string): Promise<Statement> {
    const statements = statementsOf(script);
    for (const statement of statements.slice(0, -1)) await this.run(statement);
    return statements.at(-1)!;
  }

  async stream(statement: Statement, parameters?: readonly SqlParameter[]): Promise<SqlResult> {
    this.interrupted = false;
    const values = parameters?.length ? [...parameters] : undefined;
    const result = await this.connection
      .stream(onItsLine(statement), values)
      .catch((error) => this.fail(statement, messageOf(error)));
    const hasRows = result.returnType === duckdb.ResultReturnType.QUERY_RESULT;
    return {
      names: hasRows ? distinctNames(result.columnNames()) : [],
      types: hasRows ? result.columnTypes().map(withFieldNames) : [],
      batches: this.batchesOf(result, hasRows, statement, values),
    };
  }

  /** Makes the running statement fail. */
  interrupt(): void {
    this.interrupted = true;
    this.connection.interrupt();
  }

  close(): void {
    this.interrupt();
    this.connection.closeSync();
  }

  private async *batchesOf(
    result: DuckDBResult,
    hasRows: boolean,
    statement: Statement,
    values: SqlParameter[] | undefined,
  ): AsyncIterable<DuckDBValue[][]> {
    for await (const chunk of result) {
      if (this.interrupted) break;
      if (hasRows) yield columnsOf(chunk);
    }
    if (this.interrupted) throw new SqlError("The query was cancelled.", statement.sql);
    if (result.returnType !== duckdb.ResultReturnType.INVALID) return;

    // A stream that fails just ends, and DuckDB's Node API cannot say why. Running it again without keeping rows gives
    // the error.
    const problem = await this.connection.run(`EXPLAIN ANALYZE ${onItsLine(statement)}`, values).then(
      () => "The query failed before its last row.",
      (error) => messageOf(error).replace(/\s*^LINE \d+: [^]*/m, ""),
    );
    this.fail(statement, problem);
  }

  private fail({ sql }: Statement, message: string): never {
    const problem = message.replace(/^Failed to extract statements: /, "");
    if (!SQL_FAULT.test(problem)) this.checkStore();
    throw new SqlError(problem, sql);
  }
}
