"""Records variant-time-casts.jsonl, the casts to and from VARIANT and TIME, and conversions.jsonl, the functions."""

import json

from conversion_calls import calls
from inputs import NESTED, Inputs
from oracle import Oracle
from output import arguments
from record_casts import SCALARS, record
from variant_inputs import UUID, documents, time_texts, times

ZONE = "America/Los_Angeles"
TIMES = ["time(0)", "time(3)", "time(6)", "time(9)"]
NESTED_TARGETS = """array<tinyint> array<string> array<variant> array<array<int>> map<string,int> map<string,variant> map<int,int> struct<a:int,b:string>
struct<b:array<int>,a:double> struct<a:variant> array<struct<a:int,b:date>> struct<a:struct<b:map<string,string>>> struct<> varchar(2) void""".split()


def variants_of(oracle, inputs):
    """Variants as Spark makes them: from typed values, and last from JSON."""

    def made(source, sql, values):
        results = oracle.ask(source, sql, values).get("results", [])
        return [cell for cell in results if isinstance(cell, str)]

    typed = []
    for source in ("float", "double", "decimal(5,2)", "decimal(38,18)", "binary", "date", "timestamp", "timestamp_ntz"):
        values = inputs.of(source, "int")
        typed += made(source, "CAST(v AS VARIANT)", inputs.random.sample(values, min(6, len(values))))
    typed += made("double", "CAST(v AS VARIANT)", ["NaN", "-Infinity", "-0.0"])
    return [UUID] + typed + made("string", "parse_json(v)", documents(inputs, 8))


def casts(oracle, inputs, variants):
    pairs = [("variant", target, variants) for target in [*SCALARS, "time(6)", "variant", *NESTED_TARGETS]]
    pairs += [(source, "variant", inputs.of(source, "variant")) for source in ["void", *SCALARS, *NESTED]]
    pairs += [("array<variant>", target, [variants[4:40]]) for target in ("string", "array<string>", "array<int>")]
    pairs += [("string", target, time_texts(inputs)) for target in TIMES]
    pairs += [(source, "time(3)", inputs.of(source, "int")[:30]) for source in ["void", *SCALARS] if source != "string"]
    pairs += [(source, target, times(inputs, int(source[5]))) for source in TIMES for target in [*SCALARS, *TIMES]]
    for source, target, values in pairs:
        # A time becomes a timestamp of today, so only the live tests ask for its values.
        if inputs.boundaries and source in TIMES and target.startswith("timestamp"):
            values = []
        cast = f"CAST(v AS {target})"
        modes = {"legacy": (cast, False), "ansi": (cast, True), "try": ("TRY_" + cast, True)}
        yield record(oracle, {"from": source, "to": target, "timeZone": ZONE}, source, values, modes)


def literal(argument):
    if isinstance(argument, dict):
        return f"map({', '.join(literal(part) for entry in argument.items() for part in entry)})"
    return "'" + argument.replace("'", "\\'") + "'"


def conversions(oracle, inputs, variants):
    for name, source, rest, values in calls(inputs, variants):
        sql = f"{name}({', '.join(['v', *map(literal, rest)])})"
        head = {"function": name, "from": source, "arguments": rest, "timeZone": ZONE}
        yield record(oracle, head, source, values, {"legacy": (sql, False), "ansi": (sql, True)}, named=True)


if __name__ == "__main__":
    files = {"variant-time-casts": casts, "conversions": conversions}
    args = arguments(__doc__, list(files))
    spark, drawn = Oracle(), Inputs(args.seed, args.seed == 1)
    made_variants = variants_of(spark, drawn)
    for file in args.only:
        lines = [json.dumps(line, separators=(",", ":")) for line in files[file](spark, drawn, made_variants)]
        (args.out / f"{file}.jsonl").write_text("\n".join(lines) + "\n", "utf-8")
