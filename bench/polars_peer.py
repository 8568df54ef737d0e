"""Polars as a running peer: each line of input is a job, and its answer is the processor time taken, in milliseconds."""

import json
import sys
import time

import polars as pl

SCHEMA = {
    "id": pl.Int32, "account": pl.Int64, "price": pl.Decimal(12, 2), "weight": pl.Float64,
    "day": pl.Date, "seen": pl.Datetime("us"), "paid": pl.Boolean, "note": pl.String,
}
# Polars reads a JSON number as a float, so its price is cast afterwards.
SCANS = {
    "csv": lambda path: pl.scan_csv(path, schema=SCHEMA),
    "jsonl": lambda path: pl.scan_ndjson(path, schema={**SCHEMA, "price": pl.Float64}).cast({"price": SCHEMA["price"]}),
    "parquet": pl.scan_parquet,
}

print("ready", flush=True)
for line in sys.stdin:
    source, target = json.loads(line)
    before = time.process_time()
    frame = SCANS[source.rsplit(".", 1)[1]](source)
    if target.endswith(".arrow"):
        frame.sink_ipc(target)
    else:
        frame.sink_parquet(target, compression="snappy")
    print((time.process_time() - before) * 1000, flush=True)
