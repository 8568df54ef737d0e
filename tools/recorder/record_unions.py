"""Records unions.jsonl: `unionByName` on two frames, and which casts of VARIANT and TIME an INSERT allows."""

import json
import random

from catalyst import SPARK_ERRORS, Spark
from output import arguments, write

SAMPLES = {
    "void": None,
    "boolean": True,
    "tinyint": 7,
    "smallint": 300,
    "int": 16777217,
    "bigint": "9007199254740993",
    "float": "1.5",
    "double": "0.1",
    "decimal(5,2)": "1.25",
    "decimal(38,0)": "12",
    "decimal(38,30)": "0.500000000000000000000000000000",
    "string": "1",
    "binary": "31",
    "date": 18562,
    "timestamp": "1603760523123456",
    "timestamp_ntz": "1603760523123456",
    "interval day": "86400000000",
    "interval hour to minute": "60000000",
    "interval year": 12,
    "interval month": 1,
    "array<int>": [1, None],
    "array<string>": ["2"],
    "map<string,int>": [["1", 1]],
    "map<int,double>": [[1, "0.5"]],
}
WITHOUT_ROWS = ["time(0)", "time(6)", "variant", "string collate UTF8_LCASE", "string collate UNICODE"]
SHAPES = [
    ("a int, b string", [1, "x"], "b string, a bigint", ["y", "2"]),
    ("a int, b string", [1, "x"], "B string, A int", ["y", 2]),
    ("a int not null, b int not null", [1, 2], "a int not null, b int", [3, None]),
    ("a int not null, b int", [1, 2], "c string not null, a int not null", ["x", 3]),
    ("a int", [1], "a int, b int", [2, 3]),
    ("a int, b int", [1, 2], "a int", [3]),
    ("a int, b int", [1, 2], "a int, c int", [3, 4]),
    ("a int, a int", [1, 2], "a int, b int", [3, 4]),
    ("a int, b int", [1, 2], "a int, A int", [3, 4]),
    ("a int comment 'left'", [1], "a int comment 'right'", [2]),
    ("a int comment 'left'", [1], "a bigint comment 'right'", ["2"]),
    ("s struct<x:int,y:string>", [[1, "a"]], "s struct<y:string,x:bigint>", [["b", "2"]]),
    ("s struct<x:int,y:int>", [[1, 2]], "s struct<z:int,X:int>", [[3, 4]]),
    ("s struct<x:int>", [None], "s struct<x:int,z:int not null>", [[3, 4]]),
    ("s struct<x:int not null,y:int>", [[1, 2]], "s struct<x:int not null>", [[3]]),
    ("s array<struct<x:int,y:int>>", [[[1, 2], None]], "s array<struct<y:int,x:double>>", [[[3, "4.5"]]]),
    ("s array<struct<x:int>>", [[[1]]], "s array<struct<y:int>>", [[[3]]]),
    ("s array<array<struct<x:int>>>", [[[[1]]]], "s array<array<struct<y:int>>>", [[[[3]]]]),
    ("s map<string,struct<x:int,y:int>>", [[["k", [1, 2]]]], "s map<string,struct<y:int,x:int>>", [[["k", [3, 4]]]]),
    ("s map<string,struct<x:int>>", [[["k", [1]]]], "s map<string,struct<y:int>>", [[["k", [3]]]]),
    ("s struct<t:struct<x:int>,u:int>", [[[1], 2]], "s struct<t:struct<y:date,x:int>>", [[[3, 4]]]),
    ("s struct<x:int>", [[1]], "s int", [2]),
    ("a string", ["x"], "a int", [2]),
    ("a string not null", ["1"], "a int not null", [2]),
    ("a int not null", [1], "a decimal(5,2) not null", ["2.50"]),
]


def union(spark, name, sides, allow_missing, ansi):
    (left, left_rows), (right, right_rows) = ((spark.schema(ddl), rows) for ddl, rows in sides)
    line = {"id": name, "left": left, "leftRows": left_rows, "right": right, "rightRows": right_rows}
    line |= {"allowMissingColumns": allow_missing, "ansi": ansi}
    spark.configure({"ansi": ansi})
    try:
        frame = spark.frame(left, left_rows).unionByName(spark.frame(right, right_rows), allow_missing)
        schema, rows = spark.collect(frame) if left_rows else (json.loads(frame.schema().json()), [])
        return {**line, "schema": schema, "result": rows}
    except SPARK_ERRORS as error:
        return {**line, "error": spark.conditions(error)[0]}


def cases(rng, chosen):
    kinds = [*SAMPLES, *WITHOUT_ROWS]
    pairs = [(left, right) for at, left in enumerate(kinds) for right in kinds[at + 1 :]]
    for left, right in pairs if chosen else [rng.sample(kinds, 2) for _ in range(30)]:
        has_rows = left in SAMPLES and right in SAMPLES
        yield [(f"a {kind}", [[SAMPLES[kind]]] if has_rows else []) for kind in (left, right)], False
    for left, left_row, right, right_row in SHAPES if chosen else []:
        yield from (([(left, [left_row]), (right, [right_row])], allow_missing) for allow_missing in (False, True))


def assignments(spark):
    cast = spark.sql.catalyst.expressions.Cast
    kinds = [*SAMPLES, *WITHOUT_ROWS]
    for source, target in ((a, b) for a in kinds for b in kinds if a in WITHOUT_ROWS or b in WITHOUT_ROWS):
        types = [spark.DataType.fromDDL(kind) for kind in (source, target)]
        answers = {"ansi": cast.canANSIStoreAssign(*types), "upCast": cast.canUpCast(*types)}
        yield {"id": f"{source} to {target}", "from": source, "to": target, **answers}


if __name__ == "__main__":
    args = arguments(__doc__, ["unions", "variant-time-assignment"])
    session = Spark(**{"spark.sql.timeType.enabled": "true", "spark.sql.codegen.wholeStage": "false"})
    if "variant-time-assignment" in args.only:
        write(args.out / "variant-time-assignment.jsonl", list(assignments(session)))
    if "unions" in args.only:
        drawn = list(cases(random.Random(args.seed), args.seed == 1))
        lines = [union(session, f"union-{n}-{ansi}", *case, ansi) for n, case in enumerate(drawn) for ansi in (True, False)]
        write(args.out / "unions.jsonl", lines)
    session.session.stop()
