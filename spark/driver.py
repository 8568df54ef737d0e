"""The Spark side of `schemacast apply --engine spark`.

It takes the path of a JSON request, and writes its answer beside it. All that depends on a plan arrives as SQL; this
file finds the records, runs that SQL, and moves the results into place.
"""

import json
import re
import sys
from functools import reduce

from pyspark import StorageLevel
from pyspark.sql import DataFrame, SparkSession

import records
from outputs import check_free, publish
from storage import Refusal, copy_samples


def collect(spark, sql):
    return [row.asDict(recursive=True) for row in spark.sql(sql).collect()]


def union(spark, groups, query):
    return reduce(DataFrame.union, (spark.sql(group["sql"][query]) for group in groups))


def keep(spark, sql, view):
    spark.sql(sql).persist(StorageLevel.DISK_ONLY).createOrReplaceTempView(view)


def judge(spark, group):
    keep(spark, group["sql"]["judged"], group["view"])
    found = {name: collect(spark, group["sql"][name]) for name in ("totals", "examples", "firsts")}
    return {**found, "skipped": records.count_skipped(spark, group)}


def conforms(found, limit):
    totals = [group["totals"][0] for group in found]
    rejected = sum(total["rejected"] for total in totals)
    read = rejected + sum(total["written"] for total in totals)
    if any(total["failed"] or total["unusual"] for total in totals):
        return False
    return limit is None or (rejected / max(read, 1) if limit < 1 else rejected) <= limit


def apply(spark, request):
    for output in request["outputs"]:
        check_free(spark, output)
    for key, value in request["settings"].items():
        spark.conf.set(key, value)
    # Rows are numbered in one job and judged in another, so files must split alike while executors come and go.
    splits = "spark.sql.files.minPartitionNum"
    spark.conf.set(splits, spark.conf.get(splits, None) or spark.sparkContext.defaultParallelism)
    for group in request["groups"]:
        records.read(spark, group).createOrReplaceTempView(group["records"])
    if "repeats" in request:
        keep(spark, request["repeats"], "repeats")
    found = [judge(spark, group) for group in request["groups"]]
    within_limits = "withinLimits" not in request or spark.sql(request["withinLimits"]).first()[0]
    if within_limits and conforms(found, request.get("maxRejects")):
        publish(spark, request["outputs"], lambda query: union(spark, request["groups"], query))
    return found


def answer(request):
    spark = SparkSession.builder.getOrCreate()
    try:
        if int(spark.version.split(".")[0]) < 4:
            raise Refusal("UNSUPPORTED_SPARK", f"Spark {spark.version} is too old. Use Spark 4.")
        return {"result": {"apply": apply, "sample": copy_samples}[request["task"]](spark, request)}
    except Refusal as refusal:
        return {"error": {"code": refusal.args[0], "message": refusal.args[1]}}
    except Exception as error:
        text = re.sub(r"\n\s+(at |\.\.\. ).*", "", str(error))
        return {"error": {"code": "SPARK_FAILED", "message": f"Spark failed: {text[:1500].strip()}"}}
    finally:
        spark.stop()


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as given:
        result = answer(json.load(given))
    with open(sys.argv[1] + ".answer", "w", encoding="utf-8") as taken:
        json.dump(result, taken)
