"""Reads and writes Delta tables, through the cluster's own Delta Lake."""

from pyspark.sql.types import StructType

from storage import Refusal

SIGNS_OF_NO_DELTA = ("DATA_SOURCE_NOT_FOUND", "DELTA_CONFIGURE_SPARK_SESSION")


def load(spark, path):
    try:
        return spark.read.format("delta").load(path)
    except Exception as error:
        if not any(sign in str(error) for sign in SIGNS_OF_NO_DELTA):
            raise
        cure = "Give it Delta's jars, extension and catalog, or use the embedded engine."
        raise Refusal("UNSUPPORTED_SPARK", f"{path} is a Delta table, and this Spark has no Delta Lake. {cure}") from None


def require_zoned_partitions(spark, frame, path):
    """The job runs in UTC, and would read in UTC a partition value that names no zone."""
    quoted = path.replace("`", "``")
    for name in spark.sql(f"DESCRIBE DETAIL delta.`{quoted}`").first()["partitionColumns"]:
        if dict(frame.dtypes).get(name) == "timestamp":
            cause = f"{path} is partitioned by the TIMESTAMP {name}, which Spark would read in UTC."
            raise Refusal("UNSUPPORTED_ON_SPARK", f"{cause} Leave the time zone out, or use the embedded engine.")


def write(spark, frame, output):
    """One commit. Delta fills the columns that are left out."""
    table = output["table"]
    spark.conf.set("spark.sql.caseSensitive", "false")
    rows = frame.to(StructType.fromJson(table["schema"]))
    rows.write.format("delta").mode(table["mode"]).options(**output["options"]).save(output["path"])
