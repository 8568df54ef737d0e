export { type Migration, type MigrationOptions, migration } from './migration/migration.js';
export { type SparkSql, type SparkSqlOptions, toSparkSql } from './spark-sql.js';
