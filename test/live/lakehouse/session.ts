import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cache, installOnce, javaHome, spark } from '../environment.js';
import { SMALL_AND_LOCAL, sqlSession } from '../sql-session.js';

const pom = fileURLToPath(new URL('pom.xml', import.meta.url));

/** The folder of the formats' own jars, fetched on first use. Spark brings the rest. */
function jars() {
  const folder = join(cache, `lakehouse-${createHash('sha256').update(readFileSync(pom)).digest('hex').slice(0, 8)}`);
  const wanted = ['-DincludeGroupIds=io.delta,io.unitycatalog,org.apache.iceberg', `-DoutputDirectory=${folder}.part`];
  installOnce(folder, () => {
    execFileSync('mvn', ['-q', '-B', '-f', pom, 'dependency:copy-dependencies', ...wanted], { stdio: 'inherit' });
    renameSync(`${folder}.part`, folder);
  });
  return folder;
}

function sparkWithFormats() {
  const { python, env } = spark('4.1.4', []);
  const settings = {
    'spark.driver.extraClassPath': join(jars(), '*'),
    'spark.sql.extensions':
      'io.delta.sql.DeltaSparkSessionExtension,org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions',
    'spark.sql.catalog.spark_catalog': 'org.apache.spark.sql.delta.catalog.DeltaCatalog',
    'spark.databricks.delta.snapshotPartitions': '1',
    'spark.sql.codegen.wholeStage': 'false',
    'spark.sql.adaptive.enabled': 'false',
  };
  // The Hadoop in Spark 4.1 does not start on later JDKs.
  return { python, env: { ...env, JAVA_HOME: javaHome(17, 21) }, settings };
}

/** A session whose default catalog holds Delta tables, and whose catalog `ice` holds Iceberg tables. */
export function lakehouseSession() {
  const { settings, ...runtime } = sparkWithFormats();
  return sqlSession(runtime, (folder) => ({
    ...settings,
    'spark.sql.catalog.ice': 'org.apache.iceberg.spark.SparkCatalog',
    'spark.sql.catalog.ice.type': 'hadoop',
    'spark.sql.catalog.ice.warehouse': join(folder, 'iceberg'),
  }));
}

/** The variables and the `--conf` settings under which `--engine spark` has Delta. */
export function lakehouseSubmit() {
  const { env, settings } = sparkWithFormats();
  return { env, conf: Object.entries({ ...SMALL_AND_LOCAL, ...settings }).map((pair) => pair.join('=')) };
}
