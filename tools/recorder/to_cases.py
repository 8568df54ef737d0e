"""The chosen cases of DataFrame.to."""

import itertools

from catalyst import single

SAMPLES = {
    "boolean": [True, False],
    "tinyint": [1, -7, 100],
    "smallint": [1, -7, 120],
    "int": [0, -7, 123],
    "bigint": ["0", "-7", "123"],
    "float": ["1.5", single(-2.7), "100.0"],
    "double": ["2.5", "-2.7", "100.125"],
    "decimal(10,2)": ["1.50", "-2.75", "100.00"],
    "string": ["1", "0"],
    "binary": ["6162", "31", ""],
    "date": [0, 19782, -365],
    "timestamp": ["0", "1709210096123456", "-1500000"],
    "timestamp_ntz": ["0", "1709210096123456", "-1500000"],
    "interval day to second": ["1000000", "93784500000", "-60000000"],
    "void": [None],
}
ZONES = ["America/Los_Angeles", "Europe/Berlin", "Asia/Kolkata", "Australia/Lord_Howe"]


def chosen_cases(spark):
    """Yields (name, source, rows, target, settings); a schema is DDL or JSON."""
    schema, lax, exact = spark.schema, {"ansi": False}, {"caseSensitive": True}

    def column(name, source, cells, target, settings={}):
        return name, f"c {source}", [[cell] for cell in cells], f"c {target}", settings

    def slug(kind):
        return kind.split()[0].split("(")[0]

    for source, target in itertools.product(SAMPLES, repeat=2):
        yield column(f"pair-{slug(source)}-{slug(target)}", source, SAMPLES[source] + [None], target)

    for name, source, cells, target in [
        ("int-tinyint", "int", [1, 128], "tinyint"),
        ("bigint-int", "bigint", ["2147483648"], "int"),
        ("double-bigint", "double", ["1e+19"], "bigint"),
        ("nan-int", "double", ["NaN"], "int"),
        ("nan-decimal", "double", ["NaN", "Infinity"], "decimal(10,2)"),
        ("double-float", "double", ["1e+300", "-1e+300", "1e-300"], "float"),
        ("int-decimal", "int", [1000], "decimal(4,2)"),
        ("decimal-rounds-over", "decimal(5,3)", ["99.995"], "decimal(4,2)"),
        ("decimal-smallint", "decimal(10,2)", ["32768.00"], "smallint"),
        ("in-array", "array<int>", [[1, 300]], "array<tinyint>"),
        ("in-struct", "struct<x:bigint>", [["3000000000"]], "struct<x:int>"),
    ]:
        yield column(f"overflow-{name}", source, cells, target)
        yield column(f"overflow-{name}-ansi-off", source, cells, target, lax)
    yield column("edge-double-int", "double", ["2147483647.9", "-2147483648.9", "-0.0"], "int")
    yield column("edge-double-bigint", "double", ["9.223372036854776e+18"], "bigint")
    yield column("edge-bigint-double", "bigint", ["9007199254740993"], "double")
    yield column("edge-decimal-half-up", "decimal(5,3)", ["1.005", "-1.005", "0.004"], "decimal(4,2)")
    yield column("edge-double-string", "double", ["10000000.0", "0.0001", "-0.0", "NaN"], "string")
    yield column("edge-tiny-decimal-string-ansi-off", "decimal(20,10)", ["0.0000000100"], "string", lax)
    yield column("edge-string-int-ansi-off", "string", ["1"], "int", lax)
    yield column("interval-narrower", "interval day to second", ["93784500000", "-93784500000"], "interval hour")
    yield column("interval-year-month", "interval year to month", [14, -14], "interval year")
    yield column("interval-year-month-string", "interval year to month", [14, -14], "string")
    moments = ["1710037800000000", "1730597400000000", "1709258400000000"]
    for source, target in [*itertools.permutations(["date", "timestamp", "timestamp_ntz"], 2), ("timestamp", "string")]:
        yield column(
            f"zone-{source}-{target}",
            source,
            [19792, 0] if source == "date" else moments,
            target,
            {"timeZone": ZONES[0]},
        )

    abc, rows = "a int, b string, c double", [[1, "x", "1.5"], [None, None, None]]
    for name, target in [
        ("same", abc),
        ("reorder", "c double, a int, b string"),
        ("reorder-cast", "c string, a bigint"),
        ("extra", "b string"),
        ("missing-nullable", "a int, z string"),
        ("missing-not-null", "a int, z string not null"),
        ("missing-all", "y int, z int"),
        ("missing-nested", "z struct<x:int not null>, y array<int>, w map<string,int>"),
        ("missing-void", "z void"),
        ("target-repeats", "a int, a string"),
        ("target-repeats-case", "a int, A bigint"),
        ("empty-target", ""),
        ("first-error-type", "b int, z int not null"),
        ("first-error-missing", "z int not null, b int"),
        ("first-error-null-or-type", "b int not null"),
    ]:
        yield f"columns-{name}", abc, rows, target, {}
    yield "columns-unused-overflow", "a int, b bigint", [[1, "9999999999"]], "a tinyint", {}
    yield "empty-frame", abc, [], "c string, a bigint, z date", {}
    yield "empty-frame-bad-type", abc, [], "b int", {}
    yield "empty-frame-not-null", abc, [], "a int not null", {}
    yield "empty-frame-empty-target", abc, [], "", {}
    yield "empty-source", "", [[], []], "a int", {}
    yield "empty-source-empty-target", "", [[]], "", {}

    for name, source, row, target in [
        ("differs", "Name string, AGE int", ["x", 3], "name string, age bigint"),
        ("differs-not-null", "A int not null", [1], "a int not null"),
        ("two-spellings", "a int, A int", [1, 2], "A int"),
        ("two-spellings-unused", "a int, A int, b int", [1, 2, 3], "b int"),
        ("duplicate", "a int, a int", [1, 2], "a int"),
        ("nested", "s struct<X:int>", [[1]], "s struct<x:int>"),
        ("nested-two-spellings", "s struct<x:int,X:int>", [[1, 2]], "s struct<X:bigint>"),
        ("nested-two-spellings-same", "s struct<x:int,X:int>", [[1, 2]], "s struct<x:int,X:int>"),
        ("accents", "`É` int, `ß` int, `İ` int, `ς` int", [1, 2, 3, 4], "`é` int, SS int, i int, `σ` int"),
    ]:
        yield f"case-{name}", source, [row], target, {}
        yield f"case-{name}-sensitive", source, [row], target, exact
    yield "names-dot", "`a.b` int, a struct<b:int>", [[1, [2]]], "`a.b` bigint", {}
    yield "names-dot-is-no-path", "a struct<b:int>", [[[2]]], "`a.b` int", {}
    yield "names-space", "`a b` int, ` a` int", [[1, 2]], "`A B` string, a int, ` a` int", {}
    yield "names-backtick", "`a``b` int, ```c``` int", [[1, 2]], "`a``b` bigint, c int", {}
    yield "names-backtick-missing", "a int", [[1]], "`y``z` int not null", {}
    yield "names-backtick-beside-missing", "`a``b` int", [[1]], "z int not null", {}
    yield "names-backtick-ambiguous", "`a``b` int, `A``B` int", [[1, 2]], "`a``b` int", {}
    yield "names-backtick-bad-type", "`a``b` int", [[1]], "`a``b` date", {}
    yield "names-backtick-not-null", "`a``b` int", [[1]], "`a``b` int not null", {}
    yield column("names-backtick-field-missing", "struct<a:int>", [[1]], "struct<`y``z`:int not null>")
    yield column("names-backtick-field-beside-missing", "struct<`a``b`:int>", [[1]], "struct<z:int not null>")
    yield (
        "names-nested",
        "s struct<`x.y`:int,`p q`:int,`r``s`:int>",
        [[[1, 2, 3]]],
        "s struct<`r``s`:int,`x.y`:string>",
        {},
    )
    yield "names-empty-and-star", "`` int, `*` int", [[1, 2]], "`*` int, `` string", {}

    yield column("null-top", "int", [1], "int not null")
    yield column("null-top-with-null", "int", [None], "int not null")
    yield column("null-top-kept", "int not null", [1], "int not null")
    yield column("null-top-loosened", "int not null", [1], "int")
    yield column("null-top-widened", "int not null", [1], "bigint")
    yield column("null-top-double-int", "double not null", ["1.5"], "int not null")
    yield column("null-top-int-decimal", "int not null", [1], "decimal(4,2) not null")
    yield column("null-top-nan-decimal", "double not null", ["NaN"], "decimal(10,2) not null")
    yield column("null-top-timestamp-date", "timestamp not null", ["1"], "date not null")
    yield column("null-field", "struct<x:int>", [[1]], "struct<x:int not null>")
    yield column("null-field-in-required", "struct<x:int> not null", [[1]], "struct<x:int not null> not null")
    yield column("null-field-loosened", "struct<x:int not null> not null", [[1]], "struct<x:int>")
    yield column("null-parent-same", "struct<x:int not null>", [[1], None], "struct<x:int not null>")
    yield column("null-parent-widened", "struct<x:int not null>", [[1], None], "struct<x:bigint not null>")
    yield column("null-parent-loosened", "struct<x:int not null>", [[1], None], "struct<x:int>")
    yield column("null-parent-double-int", "struct<x:double not null>", [["1.5"], None], "struct<x:int not null>")
    yield column(
        "null-parent-reordered", "struct<x:int not null,y:string>", [[1, None], None], "struct<y:string,x:int not null>"
    )
    yield column(
        "null-parent-deep",
        "struct<t:struct<x:int not null> not null>",
        [[[1]], None],
        "struct<t:struct<x:bigint not null> not null>",
    )
    yield column(
        "null-parent-in-array", "array<struct<x:int not null>>", [[[1], None]], "array<struct<x:bigint not null>>"
    )
    for name, source, cell, wider in [
        ("element", "array<int>", [1], "array<bigint>"),
        ("value", "map<string,int>", [["k", 1]], "map<string,bigint>"),
    ]:
        for tight_source, tight_target in [(False, True), (True, True), (True, False)]:
            label = "-".join("tight" if tight else "loose" for tight in (tight_source, tight_target))
            yield (
                f"null-{name}-{label}",
                schema(f"c {source}", tight_source),
                [[cell], [None]],
                schema(f"c {wider}", tight_target),
                {},
            )
    yield (
        "null-element-nan-decimal",
        schema("c array<double>", True),
        [[["NaN"]]],
        schema("c array<decimal(5,1)>", True),
        {},
    )

    xy, full, blank = "struct<x:int,y:string>", [1, "p"], [None, None]
    for place, wrap, cells in [
        ("struct", "{}", [full, blank, None]),
        ("array", "array<{}>", [[full, blank, None], [], None]),
        ("map-value", "map<string,{}>", [[["k", full], ["l", None]], [], None]),
        ("map-key", "map<{},int>", [[[full, 1], [[2, "q"], None]], [], None]),
        ("deep", "struct<l:array<map<string,{}>>>", [[[[["k", full], ["l", None]], None]], [None], None]),
    ]:
        for change, target in [
            ("reorder", "struct<y:string,x:bigint>"),
            ("extra", "struct<y:string>"),
            ("missing", "struct<x:int,z:date,y:string>"),
            ("missing-not-null", "struct<x:int,z:date not null>"),
            ("bad-type", "struct<x:int,y:int>"),
        ]:
            yield column(f"nested-{place}-{change}", wrap.format(xy), cells, wrap.format(target))
    yield column(
        "nested-three-structs",
        "struct<p:struct<q:struct<x:int,y:int>,r:int>>",
        [[[[1, 2], 3]], [[None, 3]], [None]],
        "struct<P:struct<r:string,Q:struct<z:int,y:double>>>",
    )
    yield column("nested-array-of-arrays", "array<array<int>>", [[[1, None], [], None]], "array<array<string>>")
    yield column("nested-to-empty-struct", xy, [full, None], "struct<>")
    yield column("nested-from-empty-struct", "struct<>", [[], None], xy)
    yield column("nested-keys-collide", "map<double,int>", [[["1.1", 1], ["1.2", 2]]], "map<int,int>")
    yield column(
        "nested-struct-keys-collide", f"map<{xy},int>", [[[full, 1], [[2, "p"], 2]]], "map<struct<y:string>,int>"
    )
    yield column("nested-key-becomes-null", "map<double,int>", [[["NaN", 1]]], "map<decimal(5,1),int>")
    yield column("nested-key-narrower-decimal", "map<int,int>", [[[1, 1]]], "map<decimal(5,1),int>")
    yield column("nested-void-elements", "array<void>", [[None], []], "array<int>")
    kinds = {
        "struct": ("struct<x:int>", [1]),
        "array": ("array<int>", [1]),
        "map": ("map<int,int>", [[1, 2]]),
        "string": ("string", "x"),
        "int": ("int", 1),
        "void": ("void", None),
    }
    for source, target in itertools.permutations(kinds, 2):
        if "<" in kinds[source][0] + kinds[target][0]:
            yield column(f"kinds-{source}-{target}", kinds[source][0], [kinds[source][1], None], kinds[target][0])

    yield column("char", "string", ["ab"], "char(3)")
    yield column("varchar", "string", ["ab"], "varchar(3)")
    yield column("varchar-too-long", "string", ["abcd"], "varchar(3)")
    yield column("varchar-from-int", "int", [12], "varchar(3)")
    yield column("char-nested", "array<struct<x:string>>", [[["a"]]], "array<struct<x:char(2)>>")
    yield "varchar-missing", "a int", [[1]], "z varchar(3)", {}

    old, new = {"both": "source", "kept": 1, "inner": {"p": 1}}, {"both": "target", "added": [True], "inner": {"q": 2}}
    for name, source, cell, target in [
        ("same-type", "a int", 1, "a int"),
        ("cast", "a int", 1, "a bigint"),
        ("renamed", "a int", 1, "A int"),
        ("struct", "a struct<x:int>", [1], "a struct<x:int>"),
        ("field", "s struct<a:int>", [1], "s struct<a:int>"),
        ("field-cast", "s struct<a:int>", [1], "s struct<a:bigint>"),
        ("in-array", "s array<struct<a:int>>", [[1]], "s array<struct<a:int>>"),
        ("required-struct", "s struct<a:int> not null", [1], "s struct<a:bigint>"),
    ]:
        yield f"metadata-{name}-both", schema(source, a=old), [[cell]], schema(target, a=new, A=new), {}
        yield f"metadata-{name}-source-only", schema(source, a=old), [[cell]], target, {}
    yield "metadata-target-only", "a int", [[1]], "a int comment 'new'", {}
    yield column("metadata-field-target-only", "struct<a:int>", [[1]], "struct<a:int comment 'new'>")
    yield column("metadata-field-equal", "struct<a:int comment 'same'>", [[1]], "struct<a:bigint comment 'same'>")
    yield column(
        "metadata-field-sibling-loosened", "struct<a:int,b:int not null>", [[1, 2]], "struct<a:int comment 'new',b:int>"
    )
    yield "metadata-missing-column", "a int", [[1]], "z int comment 'new'", {}
    yield "metadata-missing-field", "s struct<a:int>", [[[1]]], "s struct<z:int comment 'new'>", {}
