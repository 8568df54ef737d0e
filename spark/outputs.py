"""Writes the output folders under hidden names, and moves them into place once all are whole."""

import json
import os
import re
import uuid

from pyspark.sql import DataFrame

import delta_tables
from storage import Refusal, locate

MARKER = "_SUCCESS"
# A fresh volume holds lost+found, and a run that was killed leaves its staging folder.
NO_DATA = re.compile(r"lost\+found|\..*\.\d+-[\da-z]+\.tmp", re.DOTALL)


def check_free(spark, output):
    if "table" in output:
        delta_tables.load(spark, output["path"])
        return
    system, path = locate(spark, output["path"])
    if not system.exists(path):
        return
    names = [status.getPath().getName() for status in system.listStatus(path)]
    if system.getFileStatus(path).isFile() or not all(NO_DATA.fullmatch(name) for name in names):
        raise Refusal("PATH_ALREADY_EXISTS", f"{output['path']} is not empty. Remove it, or choose another place.")


def staging_for(spark, output):
    """Within a folder that exists, since that may be a mount point or the root of a bucket. Otherwise beside it."""
    if "staging" in output:
        return locate(spark, output["staging"])[1]
    system, path = locate(spark, output["path"])
    folder = path if path.isRoot() or system.exists(path) else path.getParent()
    return locate(spark, f"{folder.toString().rstrip('/')}/.schemacast.{os.getpid()}-{uuid.uuid4().hex}.tmp")[1]


def with_nullability(own, wanted):
    """Spark's JSON of a type, with the NOT NULL marks of another type of the same shape."""
    if not isinstance(own, dict) or not isinstance(wanted, dict):
        return own
    merged = {**own, **{key: wanted[key] for key in ("nullable", "containsNull", "valueContainsNull") if key in own}}
    for key in ("type", "elementType", "keyType", "valueType"):
        if key in own:
            merged[key] = with_nullability(own[key], wanted[key])
    if "fields" in own:
        merged["fields"] = [with_nullability(*pair) for pair in zip(own["fields"], wanted["fields"])]
    return merged


def marked_not_null(spark, frame, schema):
    """The same rows, under the NOT NULL marks of `schema`. They are known to hold, but no SQL can say so to Spark."""
    own = frame.schema.jsonValue()
    marked = with_nullability(own, schema)
    if marked == own:
        return frame
    java_schema = spark._jsparkSession.parseDataType(json.dumps(marked))
    rows = frame._jdf.queryExecution().toRdd()
    return DataFrame(spark._jsparkSession.internalCreateDataFrame(rows, java_schema, False), spark)


def sync(folder):
    """Hadoop closes a local file without syncing it."""
    for name in os.listdir(folder):
        with open(os.path.join(folder, name), "rb") as file:
            os.fsync(file.fileno())


def move_into_place(spark, output, staging):
    system, path = locate(spark, output["path"])
    check_free(spark, output)
    moves = [(staging, path)]
    if system.exists(path):
        parts = [status.getPath() for status in system.listStatus(staging)]
        parts.sort(key=lambda part: part.getName() == MARKER)
        moves = [(part, spark._jvm.org.apache.hadoop.fs.Path(path, part.getName())) for part in parts]
    for done, (source, target) in enumerate(moves):
        if not system.rename(source, target):
            for _, moved in moves[:done]:
                system.delete(moved, True)
            raise Refusal("FAILED_WRITE_FILE", f"Cannot write {output['path']}. Check who may use it.")


def publish(spark, outputs, frame_of):
    """`frame_of` gives the rows of an output's query."""
    staged = [(output, staging_for(spark, output)) for output in outputs if "table" not in output]
    try:
        for output, staging in staged:
            frame = frame_of(output["query"])
            if "schema" in output:
                frame = marked_not_null(spark, frame, output["schema"])
            frame.write.format(output["format"]).options(**output["options"]).save(staging.toString())
            if staging.toUri().getScheme() == "file":
                sync(staging.toUri().getPath())
        for output in outputs:
            if "table" in output:
                delta_tables.write(spark, frame_of(output["query"]), output)
        for output, staging in staged:
            move_into_place(spark, output, staging)
    finally:
        for output, staging in staged:
            locate(spark, output["path"])[0].delete(staging, True)
