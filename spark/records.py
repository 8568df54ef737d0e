"""Reads a group of files as records, each with its place: `_part`, `_file`, `_row`, `_line` and `_partitions`."""

import json
import re
from functools import reduce
from urllib.parse import unquote, urlparse

from pyspark import StorageLevel
from pyspark.errors import AnalysisException
from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as F

import delta_tables
from storage import Refusal, locate

PART = "_path STRING, _part INT, _file STRING, _partitions ARRAY<STRING>"


def small_table(spark, rows, schema):
    """By way of JSON, since a table of Python values would need Python on the executors."""
    names = [field.split()[0] for field in schema.split(", ")]
    text = F.lit(json.dumps([dict(zip(names, row)) for row in rows]))
    return F.broadcast(spark.range(1, numPartitions=1).select(F.inline(F.from_json(text, f"ARRAY<STRUCT<{schema}>>"))))


def unglobbed(files):
    return [re.sub(r"([\\*?\[\]{}])", r"\\\1", file["path"]) for file in files]


def with_parts(spark, frame, files):
    """Joins each row to its file, by the `_path` that Spark gives it."""
    known = {locate(spark, file["path"])[1].toUri().getPath(): file for file in files}
    parts = []
    for path in frame.inputFiles():
        file = known.pop(unquote(urlparse(path).path))
        parts.append((urlparse(path).path, file["part"], file["name"], file["partitions"]))
    for file in known.values():
        raise Refusal("UNSUPPORTED_ON_SPARK", f"Spark takes {file['name']} for a hidden file. Rename it.")
    frame = frame.withColumn("_path", F.regexp_replace("_path", "^[^/]*(//[^/]*)?", ""))
    return frame.join(small_table(spark, parts, PART), "_path", "left").drop("_path")


def numbered(spark, frame, name):
    """Numbers the rows of each part from 1, in a frame that has not been shuffled.

    Within a split `_id` counts up, so only the splits need adding up.
    """
    frame = frame.withColumn("_id", F.monotonically_increasing_id())
    splits = frame.groupBy("_part", "_split").agg(F.min("_id"), F.count("*")).collect()
    shifts = []
    passed: dict[int, int] = {}
    for part, split, first, count in sorted(splits):
        shifts.append((part, split, passed.get(part, 0) + 1 - first))
        passed[part] = passed.get(part, 0) + count
    shifts = small_table(spark, shifts, "_part INT, _split BIGINT, _shift BIGINT")
    frame = frame.join(shifts, ["_part", "_split"], "left")
    return frame.withColumn(name, F.col("_id") + F.col("_shift")).drop("_id", "_shift")


def texts(spark, files, **options):
    frame = spark.read.options(recursiveFileLookup=True).text(unglobbed(files), **options)
    columns = ["value AS _text", "_metadata.file_path AS _path", "_metadata.file_block_start AS _split"]
    return with_parts(spark, frame.selectExpr(*columns), files)


def is_record(framing):
    patterns = [framing["blank"], *framing.get("skipped", {}).values()]
    return ~F.col("_text").rlike("|".join(f"(?:{pattern})" for pattern in patterns))


def without_footer(lines, count):
    """Blank lines after a footer do not count."""
    filled = lines.where(F.col("_text").rlike(r"[^\x00- ]"))
    ends = filled.groupBy("_part").agg(F.max("_line")).collect()
    ends = small_table(lines.sparkSession, ends, "_part INT, _end BIGINT")
    return lines.join(ends, "_part", "left").where(F.col("_line") <= F.col("_end") - count).drop("_end")


def by_line(spark, files, framing):
    lines = numbered(spark, texts(spark, files, lineSep=framing.get("lineEnd")), "_line")
    if framing.get("footerLines"):
        lines = without_footer(lines, framing["footerLines"])
    return numbered(spark, lines.where((F.col("_line") >= framing["firstLine"]) & is_record(framing)), "_row")


def by_record(spark, files, framing):
    """A record may span lines here, so each file is read whole."""
    body = F.regexp_replace("_text", framing["preamble"], "")
    pieces = F.posexplode(F.regexp_extract_all(body, F.lit(framing["record"]), 0)).alias("_nth", "_text")
    frame = texts(spark, files, wholetext=True).select("_part", "_file", "_partitions", "_split", pieces)
    # Left to itself, the window would make 200 partitions, nearly all empty, and each later query a task for each.
    frame = frame.repartition(len(files), "_part")
    so_far = Window.partitionBy("_part").orderBy("_nth").rowsBetween(Window.unboundedPreceding, Window.currentRow)
    breaks = F.regexp_count("_text", F.lit(framing["lineBreak"]))
    line = F.sum(breaks).over(so_far) - breaks + framing["firstLine"]
    frame = frame.withColumns({"_line": line, "_row": F.count_if(is_record(framing)).over(so_far)})
    return frame.where(is_record(framing)).drop("_nth")


def read_text(spark, files, framing):
    spanning = set()
    if "unclosed" in framing:
        lines = texts(spark, files, lineSep=framing.get("lineEnd"))
        unclosed = lines.where(F.col("_text").rlike(framing["unclosed"]))
        spanning = {row[0] for row in unclosed.select("_part").distinct().collect()}
    shares = [
        (by_line, [file for file in files if file["part"] not in spanning]),
        (by_record, [file for file in files if file["part"] in spanning]),
    ]
    return reduce(DataFrame.unionByName, (read(spark, share, framing) for read, share in shares if share))


def count_skipped(spark, group):
    """How many lines are passed over for each reason. It reads the files again, so only where there is a reason."""
    reasons = group.get("framing", {}).get("skipped")
    if not reasons:
        return {}
    lines = read_text(spark, group["files"], {**group["framing"], "skipped": {}})
    reason = F.coalesce(*(F.when(F.col("_text").rlike(pattern), name) for name, pattern in reasons.items()))
    return {name: count for name, count in lines.groupBy(reason).count().collect() if name}


def refuse_parquet(files, cause):
    cure = "Convert the file with the embedded engine first."
    raise Refusal("UNSUPPORTED_ON_SPARK", f"To Spark, {files[0]['name']} has {cause}. {cure}")


def own_columns(frame, files, columns):
    """The columns that the plan was made for, by position."""
    types = dict(frame.dtypes)
    for column in columns:
        found = types.get(column["name"], "missing")
        if found != column["type"]:
            refuse_parquet(files, f"the column {column['name']} as {found}, not as {column['type']}")
    return [F.col("`" + column["name"].replace("`", "``") + "`").alias(f"_c{at}") for at, column in enumerate(columns)]


def read_delta(spark, group):
    (table,) = group["files"]
    frame = delta_tables.load(spark, table["path"])
    if group["delta"]["timeZone"] != "UTC":
        delta_tables.require_zoned_partitions(spark, frame, table["path"])
    own = own_columns(frame, group["files"], group["columns"])
    # Rows are numbered in one job and judged in another, and Delta may list its files in any order for each.
    frame = frame.select(*own).persist(StorageLevel.DISK_ONLY)
    place = {
        "_part": F.lit(table["part"]),
        "_file": F.lit(table["name"]),
        "_partitions": F.array().cast("array<string>"),
        "_line": F.lit(None).cast("bigint"),
        "_split": F.spark_partition_id().cast("bigint"),
    }
    return numbered(spark, frame.withColumns(place), "_row")


def read_parquet(spark, files, columns):
    try:
        frame = spark.read.options(recursiveFileLookup=True).parquet(*unglobbed(files))
    except AnalysisException as error:
        parameters = error.getMessageParameters() or {}
        if "parquetType" not in parameters:
            raise
        refuse_parquet(files, f"a type that it cannot read, {parameters['parquetType']}")
    own = own_columns(frame, files, columns)
    metadata = frame.metadataColumn("_metadata")
    place = [metadata.file_path.alias("_path"), (metadata.row_index + 1).alias("_row")]
    return with_parts(spark, frame.select(*own, *place, F.lit(None).cast("bigint").alias("_line")), files)


def read(spark, group):
    if "delta" in group:
        return read_delta(spark, group)
    if "framing" in group:
        return read_text(spark, group["files"], group["framing"])
    return read_parquet(spark, group["files"], group["columns"])
