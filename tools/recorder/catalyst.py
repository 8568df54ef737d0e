"""Moves schemas and cells into and out of a Spark session.

Values travel as Catalyst rows, since PySpark's Arrow path refuses duplicate field names, year-month intervals and
non-nullable children of null structs.
"""

import json
import struct
from decimal import Decimal

from py4j.java_gateway import is_instance_of
from py4j.protocol import Py4JJavaError
from pyspark.errors.exceptions.captured import CapturedException

from cells import float_cell, spark_session

SPARK_ERRORS = (CapturedException, Py4JJavaError)
SETTINGS = {
    "timeZone": ("spark.sql.session.timeZone", "UTC"),
    "caseSensitive": ("spark.sql.caseSensitive", False),
    "ansi": ("spark.sql.ansi.enabled", True),
}


def accessor(kind):
    """The suffix of Catalyst's getter and setter for a JSON type held as a primitive."""
    if kind.startswith("interval"):
        return "Int" if kind.split()[1] in ("year", "month") else "Long"
    return {
        "boolean": "Boolean",
        "byte": "Byte",
        "short": "Short",
        "integer": "Int",
        "date": "Int",
        "long": "Long",
        "timestamp": "Long",
        "timestamp_ntz": "Long",
        "float": "Float",
        "double": "Double",
    }[kind]


def digits(kind):
    """The precision and scale of "decimal(p,s)"."""
    return tuple(map(int, kind[8:-1].split(",")))


class Spark:
    """Moves JSON schemas and cells into and out of the JVM."""

    def __init__(self, **config):
        self.session = spark_session(**config)
        self.jvm = self.session._jvm
        sql = self.jvm.org.apache.spark.sql
        self.DataType, self.StructType, self.Decimal = sql.types.DataType, sql.types.StructType, sql.types.Decimal
        self.Row, self.Array = sql.catalyst.expressions.GenericInternalRow, sql.catalyst.util.GenericArrayData
        self.Map, self.String = sql.catalyst.util.ArrayBasedMapData, self.jvm.org.apache.spark.unsafe.types.UTF8String
        self.sql = sql

    def configure(self, settings):
        for name, (key, default) in SETTINGS.items():
            self.session.conf.set(key, settings.get(name, default))

    def schema(self, ddl, tight=False, **metadata):
        """DDL as a JSON schema. `tight` forbids null elements and map values; keywords give fields metadata."""

        def adjust(node):
            for key in node.keys() & {"containsNull", "valueContainsNull"}:
                node[key] = not tight
            if node.get("name") in metadata:
                node["metadata"] = metadata[node["name"]]
            return node

        return json.loads((self.StructType.fromDDL(ddl) if ddl else self.StructType()).json(), object_hook=adjust)

    def frame(self, schema, rows):
        """A JVM DataFrame, checked to have exactly this schema and these rows."""
        attributes = self.sql.catalyst.types.DataTypeUtils.toAttributes(self.DataType.fromJson(json.dumps(schema)))
        data = self.jvm.PythonUtils.toSeq([self.value(row, schema) for row in rows])
        plan = self.sql.catalyst.plans.logical.LocalRelation(attributes, data, False, self.jvm.scala.Option.empty())
        frame = self.sql.classic.Dataset.ofRows(self.session._jsparkSession, plan)
        assert self.collect(frame) == (schema, rows), (self.collect(frame), schema, rows)
        return frame

    def collect(self, frame):
        schema = json.loads(frame.schema().json())
        return schema, [self.fields(row, schema) for row in frame.queryExecution().executedPlan().executeCollect()]

    def conditions(self, error):
        """The error conditions along a failure's chain of causes, outermost first."""
        cause, found = error.java_exception if isinstance(error, Py4JJavaError) else error._origin, []
        while cause is not None:
            if is_instance_of(self.session.sparkContext._gateway, cause, "org.apache.spark.SparkThrowable"):
                found.append(cause.getCondition())
            cause = cause.getCause()
        if not any(found):
            raise error
        return [condition for condition in found if condition]

    def value(self, cell, kind):
        if kind["type"] == "struct":
            return self.fill(self.Row(len(cell)), cell, [field["type"] for field in kind["fields"]])
        if kind["type"] == "array":
            return self.array(cell, kind["elementType"])
        return self.Map(
            self.array([k for k, _ in cell], kind["keyType"]), self.array([v for _, v in cell], kind["valueType"])
        )

    def array(self, cells, kind):
        slots = self.session.sparkContext._gateway.new_array(self.jvm.java.lang.Object, len(cells))
        return self.fill(self.Array(slots), cells, [kind] * len(cells))

    def fill(self, holder, cells, kinds):
        for index, (cell, kind) in enumerate(zip(cells, kinds, strict=True)):
            if cell is None:
                holder.setNullAt(index)
            elif isinstance(kind, dict):
                holder.update(index, self.value(cell, kind))
            elif kind == "string":
                holder.update(index, self.String.fromString(cell))
            elif kind == "binary":
                holder.update(index, bytes.fromhex(cell))
            elif kind.startswith("decimal"):
                holder.update(index, self.Decimal.apply(Decimal(cell), *digits(kind)))
            else:
                parse = {"Long": int, "Float": float, "Double": float}.get(accessor(kind), lambda same: same)
                getattr(holder, "set" + accessor(kind))(index, parse(cell))
        return holder

    def fields(self, row, kind):
        return [self.cell(row, index, field["type"]) for index, field in enumerate(kind["fields"])]

    def items(self, array, kind):
        return [self.cell(array, index, kind) for index in range(array.numElements())]

    def cell(self, holder, index, kind):
        if holder.isNullAt(index):
            return None
        if isinstance(kind, dict):
            if kind["type"] == "struct":
                return self.fields(holder.getStruct(index, len(kind["fields"])), kind)
            if kind["type"] == "array":
                return self.items(holder.getArray(index), kind["elementType"])
            entries = holder.getMap(index)
            keys, values = (
                self.items(entries.keyArray(), kind["keyType"]),
                self.items(entries.valueArray(), kind["valueType"]),
            )
            return [list(entry) for entry in zip(keys, values)]
        if kind == "string":
            return holder.getUTF8String(index).toString()
        if kind == "binary":
            return holder.getBinary(index).hex()
        if kind.startswith("decimal"):
            number = holder.getDecimal(index, *digits(kind))
            return None if number is None else number.toPlainString()
        value = getattr(holder, "get" + accessor(kind))(index)
        return {"Long": str, "Float": single, "Double": float_cell}.get(accessor(kind), lambda same: same)(value)


def single(value):
    """The cell of the nearest 32-bit float."""
    return float_cell(struct.unpack("f", struct.pack("f", value))[0])
