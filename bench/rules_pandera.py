"""The job of rules.js in pandera: read the CSV file with its types, validate it, and write Parquet."""

import json
import sys

import pandera.polars as pa
import polars as pl

TYPES = {
    "id": pl.Int32,
    "account": pl.Int64,
    "price": pl.Decimal(12, 2),
    "weight": pl.Float64,
    "day": pl.Date,
    "seen": pl.Datetime("us"),
    "paid": pl.Boolean,
    "note": pl.String,
    "state": pl.String,
}


def column_of(dtype, rules):
    checks = []
    if "min" in rules:
        checks.append(pa.Check.in_range(rules["min"], rules["max"]))
    if "in" in rules:
        checks.append(pa.Check.isin(rules["in"]))
    if rules.get("unique"):
        # pandera's own `unique` takes two nulls for a repeat.
        checks.append(pa.Check(lambda data: data.lazyframe.select(pl.col(data.key).drop_nulls().is_unique().all())))
    return pa.Column(dtype, checks, nullable=True)


source, out, rules = sys.argv[1], sys.argv[2], json.loads(sys.argv[3])
schema = pa.DataFrameSchema({name: column_of(dtype, rules.get(name, {})) for name, dtype in TYPES.items()})
frame = schema.validate(pl.read_csv(source, schema=TYPES))
frame.write_parquet(out, compression="snappy")
print(frame.height)
