"""Asks PySpark, and keeps a failure as an answer."""

import datetime
import decimal
import re
import typing

import numpy as np
import numpy.typing as npt
import pandas as pd
import pyarrow as pa
from pyspark.errors import PySparkException, PythonException

PANDAS = f"pandas {pd.__version__.split('.')[0]}"
NAMES = {**vars(typing), "datetime": datetime, "decimal": decimal}
NAMES |= {"np": np, "npt": npt, "pd": pd, "pa": pa}


def items(text):
    return re.split(r"\s*[;\n]\s*", text.strip())


def evaluate(text):
    return eval(text, dict(NAMES))


def failure(error):
    """Spark's error condition, else the exception's class; "cause" is what a Python worker raised."""
    if isinstance(error, PythonException):
        cause = re.findall(r"^[\w.]*?(\w+(?:Error|Invalid|Operation))\b", str(error), re.M)[-1]
        return {"error": error.getCondition(), "cause": cause}
    if hasattr(error, "java_exception"):
        root = error.java_exception
        while root.getCause():
            root = root.getCause()
        return {"error": root.getClass().getName()}
    condition = error.getCondition() if isinstance(error, PySparkException) else None
    return {"error": condition or type(error).__name__}


def attempt(function, *arguments):
    try:
        return function(*arguments)
    except Exception as error:
        return failure(error)


# Type mappings
