"""How PySpark maps the types of Python, NumPy, pandas and Arrow to its own, and back."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyspark.pandas as ps
from pyspark.pandas.typedef import as_spark_type, pandas_on_spark_type, spark_type_to_pandas_dtype
from pyspark.sql.pandas.types import from_arrow_type, to_arrow_type
from pyspark.sql.types import DataType, StructField

from asking import PANDAS, attempt, evaluate, failure, items

PYTHON_TYPES = items("""
    int; float; bool; str; bytes; bytearray; complex; object; type(None); list; tuple; dict; set
    decimal.Decimal; datetime.datetime; datetime.date; datetime.time; datetime.timedelta; Any; List
    List[float]; List[int]; List[str]; List[bool]; List[bytes]; List[decimal.Decimal]; List[np.int32]
    List[datetime.date]; List[datetime.datetime]; List[List[int]]; List[Optional[int]]; List[Any]
    list[int]; list[str]; list[list[float]]; list[dict[str, int]]; Optional[int]; Optional[List[str]]
    int | None; Union[int, str]; Dict[str, int]; dict[str, int]; Tuple[int, str]; tuple[int, ...]
    Set[int]; Sequence[int]
""")
NUMPY_CLASSES = [
    f"np.{name}"
    for name in """
    int8 int16 int32 int64 byte short intc int_ intp long longlong uint8 uint16 uint32 uint64 ubyte
    float16 float32 float64 half single double longdouble complex64 complex128 bool bool_ str_ bytes_
    character datetime64 timedelta64 object_ void ndarray integer floating int float str string_ unicode_
""".split()
] + ["npt.NDArray[np.int32]", "npt.NDArray[np.float64]", "npt.NDArray[np.str_]"]
NUMPY_NAMES = [
    repr(name)
    for name in """
    int8 int16 int32 int64 int byte short long uint8 uint16 uint32 uint64 float16 float32 float64 float
    double complex128 bool str bytes object b h i l q B H I L e f d ? O U S M m b1 i1 i2 i4 i8 <i4 >i4
    =i8 |i1 u1 u4 f2 f4 f8 <f8 U10 <U10 S5 datetime64 datetime64[D] datetime64[s] datetime64[ms]
    datetime64[us] datetime64[ns] <M8[ns] timedelta64 timedelta64[s] timedelta64[us] timedelta64[ns] <m8[ns]
""".split()
]
PANDAS_NUMBERS = "Int8 Int16 Int32 Int64 UInt8 UInt16 UInt32 UInt64 Float32 Float64".split()
# Each dtype, with values for a Series of it.
PANDAS_DTYPES = {
    text: values
    for values, texts in [
        ([1, 0], [f"'{name}'" for name in PANDAS_NUMBERS] + [f"pd.{n}Dtype()" for n in PANDAS_NUMBERS]),
        ([True, False], items("'boolean'; pd.BooleanDtype(); 'bool[pyarrow]'")),
        (
            ["x", "y"],
            items("""
            'string'; 'str'; 'string[python]'; 'string[pyarrow]'; pd.StringDtype(); 'category'
            pd.StringDtype(na_value=np.nan); pd.CategoricalDtype(['x', 'y']); pd.ArrowDtype(pa.string())
        """),
        ),
        (
            [1, 0],
            items("""
            pd.CategoricalDtype([0, 1]); 'datetime64[ns, UTC]'; 'datetime64[us, Europe/Paris]'
            pd.DatetimeTZDtype(tz='UTC'); 'Sparse[int64]'; 'Sparse[float64]'; pd.SparseDtype('int64')
            'int32[pyarrow]'; 'int64[pyarrow]'; 'double[pyarrow]'; 'timestamp[us][pyarrow]'
            pd.ArrowDtype(pa.int8()); pd.ArrowDtype(pa.int64()); pd.ArrowDtype(pa.uint8())
            pd.ArrowDtype(pa.float32()); pd.ArrowDtype(pa.date32()); pd.ArrowDtype(pa.decimal128(5, 2))
        """),
        ),
        ([[1], [0]], ["pd.ArrowDtype(pa.list_(pa.int32()))"]),
        (["2020-10-27"], items("'period[D]'; pd.PeriodDtype('M')")),
        ([pd.Interval(0, 1)], items("'interval'; 'interval[int64, right]'; pd.IntervalDtype('int64')")),
    ]
    for text in texts
}
PANDAS_CLASSES = items("pd.Timestamp; pd.Timedelta; pd.Categorical; pd.CategoricalDtype; pd.Int64Dtype")
PANDAS_SERIES = [
    f"pd.Series({arguments})"
    for arguments in items("""
    ['x'], dtype=object; [b'x']; [1], dtype=object; [1.5], dtype=object; [True, None]; [1, None]; [None]
    [1, 'x']; [decimal.Decimal('2.5')]; [datetime.date(2020, 1, 2)]; [datetime.datetime(2020, 1, 2)]
    [datetime.time(1, 2)]; [pd.Timedelta(1, 's')]; [[1, 2]]; [{'k': 1}]; [pd.Categorical([4, 5])]
""")
]
ARROW_TYPES = [
    f"pa.{text}"
    for text in items("""
    null(); bool_(); int8(); int16(); int32(); int64(); uint8(); uint16(); uint32(); uint64()
    float16(); float32(); float64(); decimal32(7, 2); decimal64(15, 2); decimal128(10, 2)
    decimal128(38, 18); decimal128(5, -2); decimal256(20, 2); decimal256(50, 2)
    string(); large_string(); string_view(); binary(); large_binary(); binary_view(); binary(4)
    date32(); date64(); time32('s'); time32('ms'); time64('us'); time64('ns')
    timestamp('s'); timestamp('ms'); timestamp('us'); timestamp('ns'); timestamp('s', 'UTC')
    timestamp('ms', 'UTC'); timestamp('us', 'UTC'); timestamp('ns', 'UTC'); timestamp('us', 'Europe/Paris')
    duration('s'); duration('ms'); duration('us'); duration('ns'); month_day_nano_interval()
    list_(pa.int32()); list_(pa.field('item', pa.int32(), False)); list_(pa.uint8()); list_(pa.null())
    list_(pa.list_(pa.string())); list_(pa.int32(), 2); large_list(pa.int32()); list_view(pa.int32())
    large_list_view(pa.int32()); map_(pa.string(), pa.int32()); map_(pa.int64(), pa.string(), True)
    map_(pa.string(), pa.field('value', pa.int32(), False)); struct([])
    struct([pa.field('a', pa.int32(), False), pa.field('b', pa.string())])
    dictionary(pa.int32(), pa.string()); dictionary(pa.int8(), pa.int64(), True)
    sparse_union([pa.field('a', pa.int32())]); dense_union([pa.field('a', pa.int32())])
    run_end_encoded(pa.int32(), pa.string()); uuid(); json_(); bool8(); fixed_shape_tensor(pa.int32(), [2])
""")
]
# Each Spark type, with a value in SQL.
SPARK_TYPES = {
    **dict.fromkeys(items("boolean; tinyint; smallint; int; bigint; float; double; decimal(10,2)"), "1"),
    **dict.fromkeys(items("string; char(3); varchar(3); binary; variant"), "'abc'"),
    **dict.fromkeys(items("date; timestamp; timestamp_ntz"), "'2020-10-27'"),
    "void": "null",
    "interval day to second": "'1 02:03:04'",
    "interval year to month": "'1-2'",
    "array<int>": "array(1)",
    "array<array<string>>": "array(array('x'))",
    "map<string,int>": "map('k', 1)",
    "struct<a:int,b:string>": "struct(1, 'x')",
}
NOT_NULL_TYPES = [
    {"type": "array", "elementType": "integer", "containsNull": False},
    {"type": "struct", "fields": [{"name": "a", "type": "integer", "nullable": False, "metadata": {}}]},
]


def written(kind):
    """Spark JSON for a type that holds nullability, else its simpleString."""
    return kind.jsonValue() if kind.typeName() in ("array", "map", "struct") else kind.simpleString()


def to_spark(system, via, inputs, function, build=evaluate):
    """A line has "beforeSpark" when NumPy, pandas or pyarrow refused to build the input."""
    for text in inputs:
        line = {"id": f"{system}/{via}/{text}", "system": system, "direction": "toSpark", "via": via}
        line |= {"input": text} | ({"printed": str(evaluate(text))} if system == "arrow" else {})
        try:
            value = build(text)
        except Exception as error:
            yield line | failure(error) | {"beforeSpark": True}
        else:
            yield line | attempt(lambda: {"output": written(function(value))})


def from_spark(system, via, inputs, function):
    for kind in inputs:
        label = kind if isinstance(kind, str) else f"{kind['type']} of not null"
        line = {"id": f"{system}/{via}/{label}", "system": system, "direction": "fromSpark", "via": via}
        yield line | {"input": kind} | attempt(lambda: {"output": str(function(kind))})


def mappings(spark, folder):
    def parse(kind):
        if isinstance(kind, str):
            return DataType.fromDDL(kind)
        return StructField.fromJson({"name": "a", "type": kind}).dataType

    def column(kind, *extra):
        values = [f"(CAST({value} AS {kind}))" for value in (SPARK_TYPES[kind], *extra)]
        return spark.sql(f"VALUES {', '.join(values)}")

    def created(data):
        return spark.createDataFrame(data).schema[0].dataType

    def array(text):
        return np.zeros(2, int).astype(evaluate(text))

    def series(text):
        if text in PANDAS_DTYPES:
            return pd.Series(PANDAS_DTYPES[text], dtype=evaluate(text))
        return evaluate(text) if text in PANDAS_SERIES else pd.Series(array(text))

    def parquet(text):
        path = f"{folder}/{ARROW_TYPES.index(text)}.parquet"
        pq.write_table(pa.table({"a": pa.nulls(0, evaluate(text))}), path)
        return path

    def read(path):
        return spark.read.parquet(path).schema[0].dataType

    def as_dtype(value):
        return pandas_on_spark_type(value)[1]

    def collected(kind):
        cls = type(column(kind).collect()[0][0])
        return f"{cls.__module__}.{cls.__name__}".removeprefix("builtins.")

    if PANDAS == "pandas 2":
        dtypes = [f"np.dtype({name})" for name in NUMPY_NAMES]
        yield from to_spark("python", "as_spark_type", PYTHON_TYPES, as_spark_type)
        yield from to_spark(
            "python",
            "as_spark_type(prefer_timestamp_ntz=True)",
            ["datetime.datetime", "List[datetime.datetime]"],
            lambda value: as_spark_type(value, prefer_timestamp_ntz=True),
        )
        yield from to_spark("numpy", "as_spark_type", NUMPY_CLASSES + NUMPY_NAMES + dtypes, as_spark_type)
        yield from to_spark("numpy", "pandas_on_spark_type", NUMPY_NAMES, as_dtype)
        yield from to_spark("numpy", "createDataFrame(ndarray)", NUMPY_NAMES, created, array)
        yield from to_spark("arrow", "from_arrow_type", ARROW_TYPES, from_arrow_type)
        yield from to_spark("arrow", "read.parquet", ARROW_TYPES, read, parquet)
        yield from from_spark("python", "collect", SPARK_TYPES, collected)
        yield from from_spark(
            "arrow",
            "to_arrow_type(timezone='UTC')",
            [*SPARK_TYPES, *NOT_NULL_TYPES],
            lambda kind: to_arrow_type(parse(kind), timezone="UTC"),
        )

    columns = [*dict.fromkeys([*PANDAS_DTYPES, *PANDAS_SERIES, *NUMPY_NAMES])]
    for via, *arguments in [
        ("as_spark_type", [*PANDAS_DTYPES, *PANDAS_CLASSES], as_spark_type),
        ("pandas_on_spark_type", PANDAS_DTYPES, as_dtype),
        ("createDataFrame(DataFrame)", columns, lambda data: created(data.to_frame("a")), series),
        ("ps.Series", [*PANDAS_DTYPES, *PANDAS_SERIES], lambda data: ps.Series(data).spark.data_type, series),
    ]:
        yield from to_spark("pandas", f"{via}, {PANDAS}", *arguments)
    for via, function in {
        "toPandas without nulls": lambda kind: column(kind).toPandas().dtypes.iloc[0],
        "toPandas with nulls": lambda kind: column(kind, "null").toPandas().dtypes.iloc[0],
        "spark_type_to_pandas_dtype": lambda kind: spark_type_to_pandas_dtype(parse(kind)),
        "spark_type_to_pandas_dtype(use_extension_dtypes=True)": lambda kind: spark_type_to_pandas_dtype(
            parse(kind), use_extension_dtypes=True
        ),
    }.items():
        yield from from_spark("pandas", f"{via}, {PANDAS}", SPARK_TYPES, function)


# Python values
