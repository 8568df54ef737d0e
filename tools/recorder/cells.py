"""Converts between Arrow arrays and the JSON cells described in test/fixtures/README.md."""

import math
import os
from decimal import Decimal

import pyarrow as pa


def spark_session(**settings):
    """A local Spark on loopback, in UTC."""
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    from pyspark.sql import SparkSession

    defaults = {
        "spark.driver.memory": "1g",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.shuffle.partitions": "1",
    }
    builder = SparkSession.builder.master("local[1]")
    for key, value in {**defaults, **settings}.items():
        builder = builder.config(key, value)
    spark = builder.getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    return spark


def float_cell(value):
    if math.isnan(value):
        return "NaN"
    if math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    return repr(value)


def to_cells(array):
    """An Arrow array in Spark's own Arrow types, as cells."""
    return [_cell(scalar) for scalar in array]


def _cell(scalar):
    kind = scalar.type
    if not scalar.is_valid:
        return None
    if pa.types.is_map(kind):
        return [[_cell(entry[0]), _cell(entry[1])] for entry in scalar.values]
    if pa.types.is_list(kind) or pa.types.is_large_list(kind):
        return to_cells(scalar.values)
    if pa.types.is_struct(kind):
        return [_cell(scalar[index]) for index in range(kind.num_fields)]
    if pa.types.is_timestamp(kind) or pa.types.is_duration(kind):
        assert kind.unit == "us"
        return str(scalar.value)
    if pa.types.is_date32(kind):
        return scalar.value
    if pa.types.is_int64(kind):
        return str(scalar.as_py())
    if pa.types.is_floating(kind):
        return float_cell(scalar.as_py())
    if pa.types.is_decimal(kind):
        return format(scalar.as_py(), f".{kind.scale}f")
    if pa.types.is_binary(kind) or pa.types.is_large_binary(kind):
        return scalar.as_py().hex()
    return scalar.as_py()


def from_cells(cells, kind):
    """Cells as an Arrow array of type `kind`."""
    return pa.array([_value(cell, kind) for cell in cells], kind)


def _value(cell, kind):
    if cell is None:
        return None
    if pa.types.is_map(kind):
        return [(_value(k, kind.key_type), _value(v, kind.item_type)) for k, v in cell]
    if pa.types.is_list(kind):
        return [_value(item, kind.value_type) for item in cell]
    if pa.types.is_struct(kind):
        return tuple(_value(item, field.type) for item, field in zip(cell, kind))
    if pa.types.is_timestamp(kind) or pa.types.is_duration(kind) or pa.types.is_int64(kind):
        return int(cell)
    if pa.types.is_floating(kind):
        return float(cell)
    if pa.types.is_decimal(kind):
        return Decimal(cell)
    if pa.types.is_binary(kind):
        return bytes.fromhex(cell)
    return cell
