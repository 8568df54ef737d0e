"""Seeded schemas, rows and targets."""

import random
from decimal import Decimal

from catalyst import digits, single
from cells import float_cell
from to_cases import ZONES

NUMBERS = [
    "byte",
    "short",
    "integer",
    "long",
    "float",
    "double",
    "decimal(5,2)",
    "decimal(12,0)",
    "decimal(20,4)",
    "decimal(38,18)",
]
MOMENTS = ["date", "timestamp", "timestamp_ntz"]
SCALARS = NUMBERS + MOMENTS + ["string", "string", "boolean", "binary", "interval day to second"]
NAMES = ["id", "name", "Qty", "price", "ts", "tags", "a.b", "two words", "x", "Y", "été", "k`q"]


def random_field(rng, name, kind, required):
    metadata = {rng.choice(["comment", "unit"]): rng.choice("pqr")} if rng.random() < 0.12 else {}
    return {"name": name, "type": kind, "nullable": not required, "metadata": metadata}


def random_struct(rng, depth):
    names = rng.sample(NAMES, rng.randint(1, 4))
    if rng.random() < 0.04:
        names.append(names[0].swapcase())
    return {
        "type": "struct",
        "fields": [random_field(rng, name, random_type(rng, depth), rng.random() < 0.25) for name in names],
    }


def random_type(rng, depth):
    roll = rng.random() if depth else 1
    if roll < 0.16:
        return random_struct(rng, depth - 1)
    if roll < 0.28:
        return {"type": "array", "elementType": random_type(rng, depth - 1), "containsNull": rng.random() < 0.75}
    if roll < 0.36:
        return {
            "type": "map",
            "keyType": rng.choice(["string", "integer", "date"]),
            "valueType": random_type(rng, depth - 1),
            "valueContainsNull": rng.random() < 0.75,
        }
    return rng.choice(SCALARS)


def random_cell(rng, kind, nullable=False):
    if nullable and rng.random() < 0.2:
        return None
    if isinstance(kind, dict):
        if kind["type"] == "struct":
            return [random_cell(rng, field["type"], field["nullable"]) for field in kind["fields"]]
        if kind["type"] == "array":
            return [random_cell(rng, kind["elementType"], kind["containsNull"]) for _ in range(rng.randint(0, 3))]
        keys = dict.fromkeys(random_cell(rng, kind["keyType"]) for _ in range(rng.randint(0, 3)))
        return [[key, random_cell(rng, kind["valueType"], kind["valueContainsNull"])] for key in keys]
    large = rng.random() < 0.2
    if bits := {"byte": 7, "short": 15, "integer": 31, "long": 63}.get(kind):
        number = rng.randrange(-(2**bits), 2**bits) if large else rng.randint(-120, 120)
        return str(number) if kind == "long" else number
    if kind in ("float", "double"):
        number = round(rng.uniform(-120, 120), rng.randint(0, 4)) * (10.0 ** rng.randint(-6, 12) if large else 1)
        return single(number) if kind == "float" else float_cell(number)
    if kind.startswith("decimal"):
        precision, scale = digits(kind)
        limit = 10 ** (precision if large else scale + 2) - 1
        return format(Decimal(f"{rng.randint(-limit, limit)}e-{scale}"), f".{scale}f")
    if kind.startswith(("timestamp", "interval")):
        seconds = rng.randint(-(10**6), 10**6) if kind.startswith("interval") else rng.randint(-(10**8), 2 * 10**9)
        return str(seconds * 10**6 + rng.choice([0, 500000, rng.randrange(10**6)]))
    word = rng.choice(["", "a", "pear", "12", " 3.5 ", "true", "2024-02-29", "日本", "ñandú"])
    return {
        "boolean": rng.random() < 0.5,
        "date": rng.randint(-1000, 25000),
        "string": word,
        "binary": word.encode().hex(),
    }[kind]


def random_target(rng, kind, top=False):
    """A type that mostly fits `kind`."""

    def nullable(source):
        return rng.random() < (0.98 if source else 0.4)

    if not top and rng.random() < 0.025:
        return random_type(rng, 1)
    if isinstance(kind, str):
        family = NUMBERS if kind in NUMBERS else MOMENTS if kind in MOMENTS else [kind]
        return rng.choices([kind, "string", rng.choice(family)], [3, 2, 5])[0]
    if kind["type"] == "array":
        return {
            **kind,
            "elementType": random_target(rng, kind["elementType"]),
            "containsNull": nullable(kind["containsNull"]),
        }
    if kind["type"] == "map":
        return {
            **kind,
            "keyType": random_target(rng, kind["keyType"]),
            "valueType": random_target(rng, kind["valueType"]),
            "valueContainsNull": nullable(kind["valueContainsNull"]),
        }
    fields = [
        random_field(
            rng,
            field["name"].swapcase() if rng.random() < 0.15 else field["name"],
            random_target(rng, field["type"]),
            not nullable(field["nullable"]),
        )
        for field in kind["fields"]
        if rng.random() < 0.88
    ]
    if rng.random() < 0.2 or not fields:
        fields.append(random_field(rng, "added", random_type(rng, 1), rng.random() < 0.15))
    rng.shuffle(fields)
    return {"type": "struct", "fields": fields}


def random_cases(seed, count):
    rng = random.Random(seed)
    for number in range(count):
        source = random_struct(rng, rng.randint(0, 3))
        options = [("timeZone", rng.choice(ZONES), 0.3), ("caseSensitive", True, 0.15), ("ansi", False, 0.15)]
        settings = {name: value for name, value, chance in options if rng.random() < chance}
        rows = [random_cell(rng, source) for _ in range(rng.randint(1, 3))]
        yield f"random-{seed}-{number:03}", source, rows, random_target(rng, source, top=True), settings
