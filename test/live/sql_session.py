"""Runs Spark SQL for the live tests: a JSON string of SQL in, and a JSON answer out, one a line."""

import json
import logging
import sys

from pyspark.sql import SparkSession

builder = SparkSession.builder
for key, value in json.loads(sys.argv[1]).items():
    builder = builder.config(key, value)
spark = builder.getOrCreate()
spark.sparkContext.setLogLevel("OFF")
logging.disable()

for line in sys.stdin:
    try:
        frame = spark.sql(json.loads(line))
        answer = {"rows": [list(row) for row in frame.collect()], "schema": frame.schema.jsonValue()}
    except Exception as error:
        # An error within a subquery is only the cause of the one that is raised, so it follows the stack frames.
        said = [text for text in str(error).splitlines() if not text.startswith("\t")]
        answer = {"error": "\n".join(said)[:1000]}
    print("answer", json.dumps(answer, default=str), flush=True)
spark.stop()
