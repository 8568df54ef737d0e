"""Loads what schemacast wrote in the real libraries, and prints what those make of it and of a sample row."""

import datetime
import decimal
import io
import json
import sys
import types
from importlib.resources import files

import fastavro
import jsonschema
import pydantic
import yaml

texts = json.load(sys.stdin)
ROW = {"id": 1, "price": decimal.Decimal("9.99"), "day": datetime.date(2024, 2, 29), "kind": "a", "lines": [{"n": 1}]}
JSON_ROW = {**ROW, "price": 9.99, "day": "2024-02-29"}
BAD = [{"id": 0}, {"id": None}, {"kind": "c"}, {"lines": [{"n": 2**31}]}]


def run(code):
    module = types.ModuleType("written")
    sys.modules["written"] = module
    exec(code, module.__dict__)
    return module


def passes(check, row):
    try:
        check(row)
    except (jsonschema.ValidationError, pydantic.ValidationError):
        return False
    return True


def avro(text):
    schema = fastavro.parse_schema(json.loads(text["order"]))
    fastavro.parse_schema(json.loads(text["awkward"]))
    file = io.BytesIO()
    fastavro.writer(file, schema, [ROW])
    file.seek(0)
    return list(fastavro.reader(file)) == [ROW]


def json_schema(text):
    for each in text.values():
        jsonschema.Draft202012Validator.check_schema(json.loads(each))
    validator = jsonschema.Draft202012Validator(json.loads(text["order"]))
    return [passes(validator.validate, {**JSON_ROW, **change}) for change in [{}, *BAD]]


def odcs(text):
    standard = json.loads(files("open_data_contract_standard").joinpath("schema.json").read_text())
    validator = jsonschema.validators.validator_for(standard)(standard)
    return [error.message[:200] for each in text.values() for error in validator.iter_errors(yaml.safe_load(each))]


def models(text):
    model, awkward = (run(text[name]).MyTable for name in ["order", "awkward"])
    return {
        "verdicts": [passes(model.model_validate, {**ROW, **change}) for change in [{}, *BAD]],
        "names": list(awkward.model_json_schema()["properties"]),
        "jsonSchema": json.dumps(model.model_json_schema()),
    }


def printed(text):
    return {"text": str(run(text["order"]).schema), "names": list(names_of(run(text["awkward"]).schema))}


def names_of(schema):
    return schema.names() if callable(schema.names) else schema.names


LOADERS = {"avro": avro, "jsonschema": json_schema, "odcs": odcs, "pydantic": models, "polars": printed, "pyarrow": printed}
print(json.dumps({dialect: load(texts[dialect]) for dialect, load in LOADERS.items()}))
