"""Infers infer.csv and infer.json in the working folder, and writes ours.json out again under the schema given."""

import sys
from pathlib import Path

from pyspark.sql import SparkSession

spark = (
    SparkSession.builder.master("local[1]")
    .config("spark.ui.enabled", "false")
    .config("spark.driver.memory", "700m")
    .config("spark.driver.bindAddress", "127.0.0.1")
    .config("spark.sql.session.timeZone", "UTC")
    .getOrCreate()
)
Path("csv-schema").write_text(spark.read.csv("infer.csv", header=True, inferSchema=True).schema.json())
Path("json-schema").write_text(spark.read.json("infer.json").schema.json())

# Spark writes only milliseconds unless it is told otherwise.
clock = "yyyy-MM-dd'T'HH:mm:ss.SSSSSS"
frame = spark.read.json("ours.json", schema=sys.argv[1], mode="FAILFAST")
frame.write.options(timestampFormat=clock + "XXX", timestampNTZFormat=clock).json("theirs")
spark.stop()
