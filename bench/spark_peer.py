"""Reads a request as JSON, and prints the processor time in ms that Spark's JVM spends on each of its queries."""

import json
import statistics
import sys
import tempfile

from pyspark.sql import SparkSession

request = json.load(sys.stdin)
builder = SparkSession.builder.master("local[1]")
for key in ("spark.driver.bindAddress", "spark.driver.host"):
    builder = builder.config(key, "127.0.0.1")
spark = builder.config("spark.ui.enabled", "false").config("spark.ui.showConsoleProgress", "false").getOrCreate()
system = spark._jvm.java.lang.management.ManagementFactory.getOperatingSystemMXBean()
clock = spark._jvm.java.lang.Class.forName("com.sun.management.OperatingSystemMXBean").getMethod(
    "getProcessCpuTime", None
)


def processor_ms(query):
    before = clock.invoke(system, None)
    spark.sql(query).write.format("noop").mode("overwrite").save()
    return (clock.invoke(system, None) - before) / 1e6


with tempfile.TemporaryDirectory() as folder:
    spark.sql(request["source"]).write.parquet(f"{folder}/source")
    spark.read.parquet(f"{folder}/source").createOrReplaceTempView("source")
    for statement in request["setup"]:
        spark.sql(statement)
    # The first round warms the JVM.
    rounds = [[processor_ms(query) for query in request["queries"]] for _ in range(4)][1:]
    print(json.dumps([statistics.median(times) for times in zip(*rounds, strict=True)]))
