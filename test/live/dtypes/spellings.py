"""Reports, as JSON, how the installed NumPy, pandas and pyarrow spell their types, and writes files that hold them."""

import datetime
import decimal
import json
import random
import sys

import numpy as np
import pandas as pd
import pyarrow as pa

folder, seed = sys.argv[1:]
random.seed(seed)


def numpy_groups():
    """Each dtype's spellings, with the Arrow type that pyarrow gives it."""
    units = [f"{kind}8[{unit}]" for kind in "Mm" for unit in ("s", "ms", "us", "ns")]
    for name in [*np.sctypeDict, *np.typecodes["All"], *units, "M8[D]", "U7", "S7"]:
        try:
            dtype = np.dtype(name)
            arrow = str(pa.from_numpy_dtype(dtype))
        except (TypeError, pa.ArrowNotImplementedError):
            continue
        yield arrow, [name, dtype.name, dtype.str, dtype.newbyteorder().str, repr(dtype), repr(dtype.type)]


def arrow_type(depth):
    unit = random.choice(["s", "ms", "us", "ns"])
    scalars = [pa.null(), pa.bool_(), pa.uint8(), pa.int32(), pa.uint64(), pa.float16(), pa.float32(), pa.date64()]
    scalars += [pa.large_string(), pa.string_view(), pa.binary(3), pa.decimal64(12, 3), pa.decimal128(5, -2), pa.uuid()]
    scalars += [pa.timestamp(unit), pa.timestamp(unit, "+05:30"), pa.duration(unit), pa.time32("ms"), pa.bool8()]
    scalars += [pa.dictionary(pa.int8(), pa.string()), pa.run_end_encoded(pa.int32(), pa.float64()), pa.json_()]
    if depth == 0 or random.random() < 0.3:
        return random.choice(scalars)
    names = random.sample(["a", "b c", "x>y", "(", "it's", "d, e", "int8", "名"], random.randint(1, 3))
    kinds = [arrow_type(depth - 1) for _ in names]
    fields = [pa.field(name, kind, kind == pa.null() or random.random() < 0.7) for name, kind in zip(names, kinds)]
    item = fields[0].with_name("item")
    lists = [pa.list_(item), pa.list_(item, 2), pa.large_list(item), pa.list_view(item)]
    return random.choice([random.choice(lists), pa.map_(pa.string(), kinds[0]), pa.struct(fields)])


times = pd.to_datetime(["2020-01-02"])
frame = pd.DataFrame({
    "plain": [1], "with  gap": pd.array([None], "UInt16"), "flag": pd.array([True], "boolean"), "text": ["x"],
    "string": pd.array(["x"], "string"), "kind": pd.Categorical(["x"]), "at": times, "span": times - times,
    "zoned": times.tz_localize("Asia/Kolkata"), "day": pd.array([datetime.date.min], pd.ArrowDtype(pa.date32())),
    "price": pd.array([decimal.Decimal("1.5")], pd.ArrowDtype(pa.decimal128(5, 2))),
})
frame.to_parquet(f"{folder}/frame.parquet")
schema = pa.schema([(str(index), arrow_type(3)) for index in range(300)])
pa.ipc.new_file(f"{folder}/types.arrow", schema).close()
answers = {
    "numpy": list(numpy_groups()),
    "arrow": [[field.name, str(field.type)] for field in schema],
    "pasted": str(frame.dtypes),
    "dtypes": [[name, str(dtype)] for name, dtype in frame.dtypes.items()],
    "reprs": [[name, repr(dtype)] for name, dtype in frame.dtypes.items()],
}
print(json.dumps(answers))
