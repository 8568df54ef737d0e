"""Runs the code that `schemacast schema --as` printed, and reports what it defined, as JSON."""

import json
import runpy
import sys
import typing

import numpy as np
import pandas as pd
import pyarrow as pa
from pyspark.sql.pandas.types import from_arrow_type


def defined(form, name):
    return runpy.run_path(f"{sys.argv[1]}/printed_{form}.py")[name]


def hint_text(hint):
    """A hint as Python prints it, with each TypedDict spelled out as a dict."""
    if typing.is_typeddict(hint):
        return "{" + ", ".join(f"{key!r}: {hint_text(value)}" for key, value in hint.__annotations__.items()) + "}"
    arguments = [hint_text(argument) for argument in typing.get_args(hint)]
    if typing.get_origin(hint) in (list, dict):
        return f"{typing.get_origin(hint).__name__}[{', '.join(arguments)}]"
    return " | ".join(arguments) or hint.__name__


def spark_type_of(column):
    return from_arrow_type(pa.array(column).type).simpleString()


dtypes, dtype, row = defined("pandas", "dtypes"), defined("numpy", "dtype"), defined("python", "Row")
frame = pd.DataFrame(columns=list(dtypes)).astype(dtypes)
array = np.zeros(0, dtype)
answers = {
    "pyspark": defined("pyspark", "schema").jsonValue(),
    "pandas": [[name, spark_type_of(frame[name])] for name in frame],
    "numpy": [[name, spark_type_of(array[name])] for name in dtype.names],
    "python": [[name, hint_text(hint)] for name, hint in row.__annotations__.items()],
}
print(json.dumps(answers))
