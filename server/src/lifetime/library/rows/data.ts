// ADO.NET and its providers, transactions, Entity Framework and Dapper.
import type { MemberRow, TypeRow } from "../row.ts";
import {
  DISPOSES_RECEIVER,
  each,
  FRESH,
  FRESH_LIGHTWEIGHT,
  fromPackage,
  MAY_KEEP,
  needs,
  SHARED,
  TAKES_OVER,
  TELLS_IF_DISPOSED,
  takes,
  types,
  viewOf,
  WORKS_AFTER_DISPOSE,
  withTrait,
} from "./shorthand.ts";

const COMMON = "System.Data.Common";
const NEEDS_VALUE: MemberRow = takes("value", { neededBy: "receiver" });
/** With `CommandBehavior.CloseConnection` the reader takes over the command's connection. */
const READER: readonly MemberRow[] = [{ having: ["behavior"], receiver: "handedOver" }, FRESH];

const CONNECTION: TypeRow["members"] = {
  "BeginTransaction*": FRESH,
  CreateCommand: { ...FRESH, receiver: { neededBy: "result" } },
  "Open*": { roles: ["reopens", "connects"] },
  // A closed connection can be set up again and given new commands.
  ...each("Create* get_* set_*", WORKS_AFTER_DISPOSE),
};
const COMMAND: TypeRow["members"] = {
  "ExecuteReader*": READER,
  ...each("set_Connection set_Transaction", NEEDS_VALUE),
  "get_*": WORKS_AFTER_DISPOSE,
};

/** The rows that every provider needs, since constructors are not inherited. */
function provider(prefix: string): TypeRow[] {
  return [{ type: `${prefix}Command`, members: { ".ctor": needs("*") } }];
}

export const dataRows: readonly TypeRow[] = [
  ...withTrait(
    "throwsAfterDispose",
    "System",
    "Data.IDataReader Data.IDbConnection Data.IDbTransaction Transactions.TransactionScope",
  ),
  { type: "System.Data.IDataReader", traits: ["singleUse", "passive"] },
  // These are disposable only because the designer needs them to be components.
  ...withTrait(
    "harmlessWithSubclasses",
    "System.Data",
    "DataColumn DataSet DataTable DataTableReader DataView DataViewManager",
  ),
  ...types("System.Data", "DataColumn DataSet DataTable DataView", { "*": WORKS_AFTER_DISPOSE }),
  ...withTrait("lightweight", COMMON, "DataAdapter DbCommandBuilder"),
  // A reader or a transaction ends with its connection at the latest.
  ...withTrait("moderate", "System.Data", "IDataReader IDbCommand IDbTransaction"),
  ...withTrait("disposalDoesIo", COMMON, "DbConnection DbDataReader DbTransaction"),
  ...withTrait("disposeOnlyCloses", COMMON, "DbDataReader"),
  ...withTrait("emptyDispose", COMMON, "DbDataSource DbTransaction"),

  { type: "System.Data.IDbConnection", members: CONNECTION },
  { type: `${COMMON}.DbConnection`, members: { ...CONNECTION, CreateBatch: FRESH, CloseAsync: DISPOSES_RECEIVER } },
  { type: "System.Data.IDbCommand", members: COMMAND },
  { type: `${COMMON}.DbCommand`, members: COMMAND },
  { type: `${COMMON}.DbBatch`, members: COMMAND },
  {
    type: "System.Data.IDataReader",
    members: { get_IsClosed: TELLS_IF_DISPOSED, get_RecordsAffected: WORKS_AFTER_DISPOSE },
  },
  {
    type: `${COMMON}.DbDataReader`,
    members: { CloseAsync: DISPOSES_RECEIVER, ...each("GetStream GetTextReader", FRESH_LIGHTWEIGHT) },
  },
  // Load closes the reader when it has no further result set.
  ...types("System.Data", "DataSet DataTable", { Load: takes("reader", "unknown") }),
  { type: `${COMMON}.DbEnumerator`, members: { ".ctor": MAY_KEEP } },
  { type: `${COMMON}.DbDataSource`, traits: ["connectionPool"], members: each("Create* OpenConnection*", FRESH) },
  {
    type: `${COMMON}.DbProviderFactory`,
    members: each("CreateBatch CreateCommand CreateConnection CreateDataSource", FRESH),
  },
  { type: `${COMMON}.DbCommandBuilder`, members: each("GetDeleteCommand GetInsertCommand GetUpdateCommand", SHARED) },
  { type: `${COMMON}.DbParameter`, members: { set_Value: MAY_KEEP } },
  { type: `${COMMON}.DbParameterCollection`, members: { "Add*": MAY_KEEP } },

  ...["System.Data.SqlClient.Sql", "System.Data.Odbc.Odbc", "System.Data.OleDb.OleDb"].flatMap(provider),
  {
    type: "System.Data.SqlClient.SqlCommand",
    members: each("EndExecuteReader EndExecuteXmlReader ExecuteXmlReader*", FRESH),
  },
  { type: "System.Data.SqlClient.SqlBulkCopy", members: { ".ctor": needs("*") } },
  ...fromPackage("Microsoft.Data.SqlClient", [
    ...provider("Microsoft.Data.SqlClient.Sql"),
    { type: "Microsoft.Data.SqlClient.SqlBulkCopy", members: { ".ctor": needs("*") } },
  ]),
  ...fromPackage("Microsoft.Data.Sqlite", provider("Microsoft.Data.Sqlite.Sqlite")),
  ...fromPackage("System.Data.SQLite", provider("System.Data.SQLite.SQLite")),
  ...fromPackage("Npgsql", provider("Npgsql.Npgsql")),
  ...fromPackage("MySqlConnector", provider("MySqlConnector.MySql")),
  ...fromPackage("MySql.Data", provider("MySql.Data.MySqlClient.MySql")),
  ...fromPackage("Oracle.ManagedDataAccess", provider("Oracle.ManagedDataAccess.Client.Oracle")),

  { type: "System.Transactions.Transaction", traits: ["lightweight"], members: { set_Current: TAKES_OVER } },
  { type: "System.Transactions.TransactionScope", members: { ".ctor": needs("transactionToUse") } },

  // These contexts open a connection for each query and close it again.
  ...withTrait("lightweight", "System.Data", "Linq.DataContext Objects.ObjectContext"),
  ...fromPackage("EntityFramework", [
    { type: "System.Data.Entity.DbContext", traits: ["throwsAfterDispose"], members: { Set: viewOf("receiver") } },
    { type: "System.Data.Entity.Database", members: { BeginTransaction: FRESH, get_Connection: SHARED } },
  ]),
  ...fromPackage("Microsoft.EntityFrameworkCore", [
    {
      type: "Microsoft.EntityFrameworkCore.DbContext",
      traits: ["disposalDoesIo", "throwsAfterDispose"],
      members: { Set: viewOf("receiver") },
    },
    { type: "Microsoft.EntityFrameworkCore.IDbContextFactory`1", members: { "CreateDbContext*": FRESH } },
    { type: "Microsoft.EntityFrameworkCore.Infrastructure.DatabaseFacade", members: { "BeginTransaction*": FRESH } },
    { type: "Microsoft.EntityFrameworkCore.Storage.IDbContextTransaction", traits: ["disposalDoesIo"] },
    {
      type: "Microsoft.EntityFrameworkCore.EntityFrameworkQueryableExtensions",
      members: each(
        "AsAsyncEnumerable AsNoTracking* AsTracking IgnoreQueryFilters Include TagWith ThenInclude",
        viewOf("source"),
      ),
    },
  ]),
  ...fromPackage("Microsoft.EntityFrameworkCore.Relational", [
    {
      type: "Microsoft.EntityFrameworkCore.RelationalDatabaseFacadeExtensions",
      members: { "BeginTransaction*": FRESH, GetDbConnection: SHARED },
    },
    {
      type: "Microsoft.EntityFrameworkCore.Storage.DbContextTransactionExtensions",
      members: { GetDbTransaction: SHARED },
    },
  ]),
  ...fromPackage("Dapper", [
    {
      type: "Dapper.SqlMapper",
      members: {
        ...each("ExecuteReader* QueryMultiple*", { ...FRESH, ...needs("cnn") }),
        ...each("Execute* Query*", takes("cnn transaction", "borrowed")),
      },
    },
  ]),
];
