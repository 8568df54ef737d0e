"""Reads big.parquet in a folder with five libraries, under filters that they answer from its statistics.

Then has pyarrow write it again in each codec and encoding.
"""

import datetime as dt
import json
import operator
import sys
from decimal import Decimal
from pathlib import Path

import duckdb
import pandas
import polars
import pyarrow.parquet as pq
from pyspark.sql import SparkSession

folder = Path(sys.argv[1])
path = str(folder / "big.parquet")
FILTERS = json.loads((folder / "filters.json").read_text())
OPERATORS = {">": operator.gt, "<": operator.lt, "=": operator.eq}
VALUES = {"DECIMAL(25,2)": Decimal, "DECIMAL(9,2)": Decimal, "DATE": dt.date.fromisoformat, "BIGINT": int, "DOUBLE": float}
REWRITES = {
    **{codec: {"compression": codec} for codec in ["gzip", "brotli", "zstd", "lz4", "none"]},
    "v2": {"data_page_version": "2.0", "data_page_size": 1000, "write_page_checksum": True},
    "delta": {
        "use_dictionary": False,
        "column_encoding": {"id": "DELTA_BINARY_PACKED", "day": "DELTA_BINARY_PACKED", "word": "DELTA_BYTE_ARRAY",
                            "note": "DELTA_LENGTH_BYTE_ARRAY", "x": "BYTE_STREAM_SPLIT", "wide": "DELTA_BYTE_ARRAY"},
    },
}


def counts(column, sign, text, kind):
    value = VALUES.get(kind, str)(text)
    condition = f"{column} {sign} CAST('{text}' AS {kind})"
    pushed = [(column, sign, value)]
    return {
        "spark": spark.read.parquet(path).where(condition).count(),
        "duckdb": duckdb.execute(f"SELECT count(*) FROM read_parquet(?) WHERE {condition}", [path]).fetchone()[0],
        "polars": polars.scan_parquet(path).filter(OPERATORS[sign](polars.col(column), value)).collect().height,
        "pyarrow": pq.read_table(path, filters=pushed, columns=["id"]).num_rows,
        "pandas": len(pandas.read_parquet(path, filters=pushed, columns=["id"])),
    }


def oldest_day(mode):
    spark.conf.set("spark.sql.parquet.datetimeRebaseModeInRead", mode)
    return spark.read.parquet(path).selectExpr("CAST(min(day) AS STRING)").first()[0]


spark = (
    SparkSession.builder.master("local[1]")
    .config(map={"spark.ui.enabled": "false", "spark.driver.bindAddress": "127.0.0.1", "spark.log.level": "ERROR",
                 "spark.ui.showConsoleProgress": "false"})
    .getOrCreate()
)
try:
    table = pq.read_table(path)
    answers = {
        "counts": [counts(*each) for each in FILTERS],
        "oldest": [oldest_day(mode) for mode in ["EXCEPTION", "CORRECTED", "LEGACY"]],
        "id": table.schema.field("id").metadata[b"PARQUET:field_id"].decode(),
    }
    (folder / "answers.json").write_text(json.dumps(answers))
    for name, options in REWRITES.items():
        pq.write_table(table, folder / f"again-{name}.parquet", **options)
finally:
    spark.stop()
