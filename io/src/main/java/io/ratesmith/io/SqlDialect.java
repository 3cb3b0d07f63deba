package io.ratesmith.io;

/** The database that an exported SQL expression is written for. */
public enum SqlDialect {
    /** Standard SQL, as H2, PostgreSQL and SQLite run it. MySQL, Spark and SQL Server need their own. */
    STANDARD,
    /** PostgreSQL. */
    POSTGRESQL,
    /** SQLite, with its mathematical functions. */
    SQLITE,
    /** MySQL and MariaDB. */
    MYSQL,
    /** Spark SQL. */
    SPARK,
    /** SQL Server 2022 or later. It is untested. */
    SQLSERVER
}
