"""What PySpark makes of Python values: in createDataFrame, and as the results of UDFs."""

import datetime
import re
from datetime import date, timedelta
from decimal import Decimal

import pyspark.pandas as ps
from pyspark.sql.functions import udf

from asking import attempt, items
from cells import float_cell, to_cells

DAY = date(2020, 10, 27)
NAIVE = datetime.datetime(2020, 10, 27, 1, 2, 3)
AWARE = NAIVE.replace(tzinfo=datetime.timezone(timedelta(hours=2)))
SPAN = timedelta(days=1, microseconds=5)
AS_STRUCT = {"spark.sql.pyspark.inferNestedDictAsStruct.enabled": "true"}
NTZ = {"spark.sql.timestampType": "TIMESTAMP_NTZ"}


def tagged(value):
    match value:
        case None | bool() | str():
            return value
        case int() | Decimal():
            return {type(value).__name__.lower(): str(value)}
        case float():
            return {"float": float_cell(value)}
        case bytes():
            return {"bytes": value.hex()}
        case date():
            return {type(value).__name__: value.isoformat()}
        case timedelta():
            return {"timedelta": str(value // timedelta(microseconds=1))}
        case list() | tuple():
            return {type(value).__name__: [tagged(item) for item in value]}
        case dict():
            return {"dict": [[tagged(key), tagged(item)] for key, item in value.items()]}
    raise TypeError(value)


def rows_of(df):
    def stable(cell):
        return {"unstable": True} if re.search(r"[\w;]@[0-9a-f]{4,8}\b", str(cell)) else cell

    table = df.toDF(*map(str, range(len(df.columns)))).toArrow()
    return [[stable(cell) for cell in row] for row in zip(*map(to_cells, table.columns))]


def inference_cases():
    """Yields (id, rows, schema, settings)."""
    for label, values in {
        "bool": [True, False],
        "int": [1, -(2**63)],
        "int-beyond-long": [2**63, 1],
        "float": [1.5, float("nan"), float("-inf")],
        "str": ["x", ""],
        "bytes": [b"\x00\xff"],
        "decimal": [Decimal("1.1"), Decimal("-20")],
        "decimal-19-places": [Decimal("0." + "5" * 19)],
        "decimal-21-digits": [Decimal(10**20)],
        "decimal-nan": [Decimal("NaN")],
        "date": [DAY],
        "datetime": [NAIVE],
        "datetime-aware": [AWARE],
        "timedelta": [SPAN, -SPAN],
        "null-first": [None, None, 1],
        "all-null": [None, None],
        "int-str": [1, "x"],
        "str-int": ["x", 1],
        "int-float": [1, 2.5],
        "float-int": [2.5, 1],
        "int-bool": [1, True],
        "int-decimal": [1, Decimal("2.5")],
        "float-decimal": [1.5, Decimal("2.5")],
        "bool-str": [True, "x"],
        "float-str": [1e20, "x"],
        "decimal-str": [Decimal("1.10"), "x"],
        "date-str": [DAY, "x"],
        "datetime-str": [NAIVE, "x"],
        "bytes-str": [b"a", "x"],
        "str-int-float": ["x", 1, 2.5],
        "int-float-str": [1, 2.5, "x"],
        "date-datetime": [DAY, NAIVE],
        "list-str": [[1], "x"],
        "list": [[1, None], None],
        "list-empty": [[]],
        "list-empty-first": [[], [1.5]],
        "list-of-null": [[None]],
        "list-null-first": [[None, "x"]],
        "list-nested": [[[1], []]],
        "list-int-str": [[1, "x"]],
        "list-int-float": [[1, 2.5]],
        "list-of-tuples": [[(1, "x")]],
        "tuple": [(1, "x"), None],
        "tuple-lengths-differ": [(1,), (2, "x")],
        "tuple-list": [(1,), [2]],
        "dict-empty": [{}],
        "dict-int-keys": [{1: "x"}],
        "dict-null-key": [{None: 1, "k": 2}],
    }.items():
        yield f"column/{label}", [(value,) for value in values], ["a"], {}

    for label, values in {
        "same-values": [{"y": 1, "x": 2}],
        "int-str-values": [{"x": 1, "y": "z"}],
        "int-float-values": [{"x": 1, "y": 2.5}],
        "null-value": [{"x": None, "y": 1}],
        "keys-differ": [{"x": 1}, {"y": 2}],
        "nested": [{"x": {"y": [1]}}],
        "in-list": [[{"x": 1}, {"y": 2}]],
    }.items():
        yield f"dict-as-map/{label}", [(value,) for value in values], ["a"], {}
        yield f"dict-as-struct/{label}", [(value,) for value in values], ["a"], AS_STRUCT

    for label, values in {"naive": [NAIVE], "aware": [AWARE], "naive-aware": [NAIVE, AWARE]}.items():
        yield f"timestamp-ntz/{label}", [(value,) for value in values], ["a"], NTZ

    for label, (rows, schema) in {
        "tuples": ([(1, "x")], None),
        "lists": ([["x", 2.5, 1]], ["a", "b", "c"]),
        "scalars": ([1, 2], None),
        "none": ([], None),
        "null-row": ([(1,), None], None),
        "fewer-names": ([(1, 2)], ["a"]),
        "more-names": ([(1,)], ["a", "b"]),
        "duplicate-names": ([(1, "x")], ["a", "a"]),
        "duplicate-names-two-rows": ([(1, 2.5), (3, 4.5)], ["a", "a"]),
        "shorter-row": ([(1, 2), (3,)], None),
        "longer-row": ([(1,), (2, 3)], None),
        "dicts": ([{"b": 1, "a": "x"}], None),
        "dicts-with-names": ([{"b": 1, "a": "x"}], ["b", "a"]),
        "dicts-keys-differ": ([{"c": 1, "b": 2}, {"a": "x", "c": 3}], None),
        "schema-no-rows": ([], "a int"),
        "schema-scalars": ([1, None], "int"),
        "schema-dicts": ([{"b": 1, "z": 2}], "a string, b int"),
        "schema-too-long": ([(1, 2)], "a int"),
        "schema-duplicate-names": ([(1, "x")], "a int, a string"),
        "schema-not-null": ([(1,)], "a int not null"),
        "schema-null-in-not-null": ([(None,)], "a int not null"),
        "schema-missing-not-null": ([{"b": 1}], "a int not null, b int"),
        "schema-nested-not-null": ([((None,),)], "a struct<x:int not null>"),
    }.items():
        yield f"rows/{label}", rows, schema, {}

    for kind, values in {
        "tinyint": [127, 128],
        "smallint": [-32769],
        "int": [2**31, "1", 1.0, True],
        "bigint": [2**63],
        "float": [0.1, 1e40],
        "double": [1],
        "boolean": [1],
        "string": [1, True],
        "binary": ["x"],
        "decimal(4,2)": [Decimal("1.005"), Decimal("100"), 1.5],
        "date": [NAIVE, "2020-10-27"],
        "timestamp": [DAY],
        "timestamp_ntz": [AWARE],
        "array<tinyint>": [(1, 2), [128]],
        "struct<x:int,y:string>": [[1, "z"], {"y": "z"}],
    }.items():
        for value in values:
            yield f"schema/{kind}/{type(value).__name__} {value}", [(value,)], f"a {kind}", {}


def pandas_on_spark_cases():
    """Yields (id, rows, schema, astype). Without a schema, the rows are the values of a Series."""
    kinds = "tinyint decimal float double integer long short timestamp string boolean date".split()
    row = (2, Decimal(3), 4.0, 5.0, 6, 7, 8, NAIVE, "9", False, NAIVE)
    yield "from-spark", [row], ", ".join(f"c_{kind} {kind}" for kind in kinds), {}
    columns = dict(i8=2, flag=False, f32=3.0, f64=4.0, i32=5, i64=6, i16=7, at=NAIVE, text="8")
    columns |= dict(amount=Decimal("2.5"), day=DAY)
    astype = dict(i8="int8", i16="int16", i32="int32", f32="float32")
    yield "to-spark", [tuple(columns.values())], list(columns), astype
    yield "frame", [(0.25, "red", True), (0.5, "green", False)], ["x", "y", "z"], {}
    for label, values in {
        "float": [0.25, 0.5],
        "str": ["red", "green"],
        "list": [[True, False]],
        "int-str": [2, "x"],
        "int-float": [2, 0.5],
        "int-null": [2, None],
        "str-null": ["x", None],
        "all-null": [None],
        "decimals": [Decimal("2.5"), Decimal("100.125")],
        "timedelta": [SPAN],
    }.items():
        yield f"series-{label}", values, None, {}


def inference(spark):
    def answer(df):
        return {"resultSchema": df.schema.jsonValue(), "result": rows_of(df)}

    def pandas_on_spark(rows, schema, astype):
        if isinstance(schema, str):
            psdf = spark.createDataFrame(rows, schema).pandas_api()
        else:
            psdf = ps.DataFrame(rows, columns=schema) if schema else ps.Series(rows).to_frame()
        for name, dtype in astype.items():
            psdf[name] = psdf[name].astype(dtype)
        dtypes = {"dtypes": psdf.dtypes, "toPandasDtypes": psdf.to_pandas().dtypes}
        return answer(psdf.to_spark()) | {key: [*map(str, value)] for key, value in dtypes.items()}

    for label, rows, schema, settings in inference_cases():
        for key, value in settings.items():
            spark.conf.set(key, value)
        line = {"id": label, "rows": [*map(tagged, rows)], "schema": schema, "settings": settings}
        yield line | attempt(lambda: answer(spark.createDataFrame(rows, schema and schema[:])))
        for key in settings:
            spark.conf.unset(key)

    for label, rows, schema, astype in pandas_on_spark_cases():
        line = {"id": f"pyspark.pandas/{label}", "via": "pyspark.pandas", "rows": [*map(tagged, rows)]}
        line |= {"schema": schema, "settings": {}} | ({"astype": astype} if astype else {})
        yield line | attempt(pandas_on_spark, rows, schema, astype)


UDF_VALUES = {
    "null": None,
    "true": True,
    "int": 1,
    "int-beyond-byte": 300,
    "int-beyond-int": -3_000_000_000,
    "int-beyond-long": 2**63,
    "float-whole": 2.0,
    "float": 1.1,
    "float-beyond-float": 1e40,
    "float-nan": float("nan"),
    "decimal": Decimal("1.255"),
    "str-digits": "12",
    "str": "pear",
    "bytes": b"ab",
    "date": DAY,
    "datetime": NAIVE,
    "datetime-aware": AWARE,
    "timedelta": SPAN,
    "list": [1, 2],
    "tuple": (1, "x"),
    "dict": {"a": 1},
}
UDF_TYPES = items("""
    boolean; tinyint; smallint; int; bigint; float; double; decimal(10,2); string; binary; date; timestamp
    timestamp_ntz; interval day to second; array<int>; map<string,int>; struct<a:int,b:string>
""")


def udf_returns(spark):
    # One query for each answer: values in one Arrow batch would affect each other's conversion.
    def answer(value, kind):
        return rows_of(spark.range(1).select(udf(lambda _: value, kind)("id")))[0][0]

    for kind in UDF_TYPES:
        for label, value in UDF_VALUES.items():
            line = {"id": f"{label}/{kind}", "value": tagged(value), "returnType": kind}
            for mode, enabled in {"pickle": "false", "arrow": "true"}.items():
                spark.conf.set("spark.sql.execution.pythonUDF.arrow.enabled", enabled)
                line[mode] = attempt(answer, value, kind)
            yield line
