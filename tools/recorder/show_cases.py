"""Chosen and seeded frames to show."""

from catalyst import single
from random_frames import random_cell, random_struct
from to_cases import SAMPLES, ZONES

AWKWARD_TEXT = ["漢字とかな" * 3, "한글 ｶﾅ ａｂ", "a😀b😀c😀d😀", "one\ntwo\t\\", "\x1b[0m", "x" * 19, "x" * 21, "NULL"]


def show_cases():
    """Yields (name, DDL, rows, arguments and settings that differ from the defaults)."""

    def column(name, kind, cells, **options):
        return name, f"c {kind}", [[cell] for cell in cells], options

    for kind, cells in SAMPLES.items():
        yield column(
            kind.split()[0].split("(")[0],
            kind,
            cells + [None],
            truncate=0 if kind.startswith(("time", "interval")) else 20,
        )
    yield column(
        "double-edges", "double", ["NaN", "-Infinity", "-0.0", "10000000.0", "0.0001", "5e-324", "0.30000000000000004"]
    )
    yield column("float-edges", "float", ["Infinity", single(0.1), single(1e10), single(3.4e38)])
    yield column("decimal-tiny", "decimal(20,10)", ["0.0000000000", "0.0000000100", "-1234567890.0123456789"])
    yield column("decimal-tiny-ansi-off", "decimal(20,10)", ["0.0000000000", "0.0000000100"], settings={"ansi": False})
    yield column("date-edges", "date", [-719162, -719529, 2932897])
    yield "zone", "t timestamp, n timestamp_ntz", [["1709210096123000"] * 2], {"settings": {"timeZone": "Asia/Kolkata"}}
    yield (
        "intervals",
        "a interval year to month, b interval month, c interval hour",
        [[-14, 14, "90000000000"]],
        {"truncate": 0},
    )
    nested = "l array<string>, m map<string,int>, s struct<x:binary,y:array<date>>"
    rows = [[["a", None, ""], [["k", 1], ["l", None]], ["00ff", [0, None]]], [[], [], [None, None]], [None, None, None]]
    yield "nested", nested, rows, {}
    yield "nested-whole", nested, rows, {"truncate": 0}
    yield "nested-vertical", nested, rows, {"vertical": True}
    wide = [["日本語", 1], ["한글ａｂ", 2], ["ｶﾅ e\u0301 😀", 3], ["漢字" * 12, 4]]
    for name, options in [("", {}), ("-whole", {"truncate": 0}), ("-vertical", {"vertical": True})]:
        yield f"wide{name}", "`名前` string, n int", wide, options
    yield "control", "`a\tb` string", [["one\ntwo"], ["a\tb\rc"], ["\b\f\v\a\\"], ["\n" * 12], [""], ["NULL"]], {}
    for width in (1, 3, 4, 20):
        yield (
            f"truncate-{width}",
            "a_name_of_over_twenty_letters string",
            [["x" * 20], ["y" * 21], ["abcd"], [None]],
            {"truncate": width},
        )
    numbers = [[n, f"row {n}"] for n in range(22)]
    yield "more-rows", "n int, label string", numbers, {}
    for name, options in [
        ("n-0", {"n": 0}),
        ("n-1", {"n": 1}),
        ("n-exact", {"n": 3}),
        ("n-2-vertical", {"n": 2, "vertical": True}),
    ]:
        yield name, "n int, label string", numbers[:3], options
    yield "empty", "n int, label string", [], {}
    yield "empty-vertical", "n int, label string", [], {"vertical": True}
    yield "no-columns", "", [[], []], {}


def random_shows(rng, seed, count):
    """Yields the same, with a JSON schema for the DDL."""
    for number in range(count):
        schema = random_struct(rng, rng.randint(0, 2))
        rows = [[*random_cell(rng, schema), rng.choice(AWKWARD_TEXT)] for _ in range(rng.randint(0, 4))]
        schema["fields"].append({"name": rng.choice(AWKWARD_TEXT), "type": "string", "nullable": True, "metadata": {}})
        yield (
            f"random-{seed}-{number:03}",
            schema,
            rows,
            {
                "n": rng.choice([0, 1, 2, 20, 20]),
                "truncate": rng.choice([0, 0, 2, 3, 5, 9, 20, 40]),
                "vertical": rng.random() < 0.3,
                "settings": {"timeZone": rng.choice(ZONES), "ansi": rng.random() < 0.7},
            },
        )
