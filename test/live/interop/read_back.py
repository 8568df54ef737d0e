"""Reads each file of a folder with five libraries, and writes the types and cells that they see to answers.json.

Then has Spark write files of its own there, with the options that change how values are stored.
"""

import json
import sys
from pathlib import Path

import duckdb
import pandas
import polars
import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import SparkSession

NAMES = {
    "null": "void", "bool": "boolean", "int8": "tinyint", "int16": "smallint", "int32": "int", "int64": "bigint",
    "float": "float", "double": "double", "string": "string", "large_string": "string", "binary": "binary",
    "large_binary": "binary", "date32[day]": "date", "timestamp[us]": "timestamp_ntz",
    "timestamp[us, tz=UTC]": "timestamp", "duration[us]": "interval day to second",
}


def is_list(kind):
    return pa.types.is_list(kind) or pa.types.is_large_list(kind)


def type_name(kind):
    if pa.types.is_decimal(kind):
        return f"decimal({kind.precision},{kind.scale})"
    if pa.types.is_map(kind):
        return f"map<{type_name(kind.key_type)},{type_name(kind.item_type)}>"
    if is_list(kind):
        return f"array<{type_name(kind.value_type)}>"
    if pa.types.is_struct(kind):
        return "struct<" + ",".join(f"{field.name}:{type_name(field.type)}" for field in kind) + ">"
    return NAMES.get(str(kind), str(kind))


def cell(scalar):
    """A value as test/fixtures/README.md spells it."""
    kind = scalar.type
    if not scalar.is_valid:
        return None
    if pa.types.is_map(kind) or is_list(kind):
        return [cell(item) for item in scalar.values]
    if pa.types.is_struct(kind):
        return [cell(scalar[index]) for index in range(kind.num_fields)]
    if pa.types.is_date(kind):
        return scalar.value
    if pa.types.is_timestamp(kind) or pa.types.is_duration(kind):
        return str(scalar.value)
    value = scalar.as_py()
    if pa.types.is_floating(kind):
        return json.dumps(value)
    if pa.types.is_decimal(kind):
        return f"{value:f}"
    if pa.types.is_int64(kind):
        return str(value)
    return value.hex() if isinstance(value, bytes) else value


def described(table):
    return {
        field.name: {"type": type_name(field.type), "cells": [cell(scalar) for scalar in column]}
        for field, column in zip(table.schema, table.columns)
    }


def by_pyarrow(path):
    if path.suffix == ".parquet":
        table = pq.read_table(path)
    else:
        table = (pa.ipc.open_file if path.suffix == ".arrow" else pa.ipc.open_stream)(path).read_all()
    table.validate(full=True)
    return table


def by_pandas(path):
    read = pandas.read_parquet if path.suffix == ".parquet" else pandas.read_feather
    return pa.Table.from_pandas(read(path, dtype_backend="pyarrow"))


def by_polars(path):
    read = {".parquet": polars.read_parquet, ".arrow": polars.read_ipc, ".arrows": polars.read_ipc_stream}
    return read[path.suffix](path).to_arrow()


def by_duckdb(path):
    connection = duckdb.connect(config={"autoinstall_known_extensions": False})
    connection.execute("SET TimeZone = 'UTC'")
    is_parquet = path.suffix == ".parquet"
    return (connection.read_parquet(str(path)) if is_parquet else connection.from_arrow(by_pyarrow(path))).to_arrow_table()


def by_spark(path):
    is_parquet = path.suffix == ".parquet"
    frame = spark.read.parquet(str(path)) if is_parquet else spark.createDataFrame(by_pyarrow(path))
    # toArrow fails on a NOT NULL field under a null struct, wherever the frame came from.
    loose = frame.schema.toNullable()
    return frame.select([frame[f"`{field.name}`"].cast(field.dataType).alias(field.name) for field in loose]).toArrow()


READERS = {"pyarrow": by_pyarrow, "pandas": by_pandas, "polars": by_polars, "duckdb": by_duckdb, "spark": by_spark}
LEGACY = {"spark.sql.parquet.datetimeRebaseModeInWrite": "LEGACY", "spark.sql.parquet.int96RebaseModeInWrite": "LEGACY"}
MICROS = {"spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS"}
SETTINGS = {
    "default": {},
    "legacy-calendar": LEGACY,
    "legacy-calendar-micros": LEGACY | MICROS,
    "legacy-calendar-zoned": LEGACY | {"spark.sql.session.timeZone": "America/Los_Angeles"},
    "legacy-layout": {"spark.sql.parquet.writeLegacyFormat": "true", "spark.sql.parquet.compression.codec": "lz4"},
    "version-2": MICROS | {"parquet.writer.version": "v2", "spark.sql.parquet.compression.codec": "zstd"},
}


def rewrite_by_spark(source, target, settings):
    session = spark.newSession()
    session.conf.set("spark.sql.timestampType", "TIMESTAMP_LTZ")
    for key, value in settings.items():
        session.conf.set(key, value)
    session.read.parquet(str(source)).coalesce(1).write.parquet(str(target))


folder = Path(sys.argv[1])
spark = (
    SparkSession.builder.master("local[1]")
    .config(map={"spark.ui.enabled": "false", "spark.driver.bindAddress": "127.0.0.1", "spark.driver.memory": "1g",
                 "spark.sql.session.timeZone": "UTC", "spark.log.level": "ERROR", "spark.ui.showConsoleProgress": "false",
                 # Without this, createDataFrame takes every Arrow timestamp as an instant.
                 "spark.sql.timestampType": "TIMESTAMP_NTZ"})
    .getOrCreate()
)
try:
    answers = {
        path.name: {
            name: described(read(path)) for name, read in READERS.items() if (name, path.suffix) != ("pandas", ".arrows")
        }
        for path in sorted(folder.glob("table*"))
    }
    special = spark.read.parquet(str(folder / "special.parquet"))
    answers["special.parquet"] = {
        "schema": special.schema.jsonValue(),
        "rows": [list(row) for row in special.selectExpr(*(f"CAST({name} AS STRING)" for name in special.columns)).collect()],
        "pyarrow": described(by_pyarrow(folder / "special.parquet")),
    }
    (folder / "answers.json").write_text(json.dumps(answers))
    for name, settings in SETTINGS.items():
        rewrite_by_spark(folder / "table.parquet", folder / name, settings)
    rewrite_by_spark(folder / "special.parquet", folder / "special", {})
finally:
    spark.stop()
