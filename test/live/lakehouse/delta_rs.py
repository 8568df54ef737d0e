"""Does one thing to a Delta table with delta-rs, and prints the answer as JSON: `delta_rs.py TABLE ACTION ARGUMENT`."""

import json
import os
import sys

import pyarrow as pa
from deltalake import DeltaTable, QueryBuilder, write_deltalake


def query(table, statements):
    """The rows of each statement, in which the table is `t`."""
    builder = QueryBuilder().register("t", table)
    return [[list(row.values()) for row in pa.table(builder.execute(sql).read_all()).to_pylist()] for sql in statements]


def append(table, sql):
    """Appends the rows of a query, and then writes a checkpoint."""
    write_deltalake(table, QueryBuilder().register("t", table).execute(sql).read_all(), mode="append")
    table.create_checkpoint()


def files(table, _):
    return pa.table(table.get_add_actions(flatten=True)).to_pylist()


if __name__ == "__main__":
    path, action, argument = sys.argv[1:]
    answer = {"query": query, "append": append, "files": files}[action](DeltaTable(path), json.loads(argument))
    print(json.dumps(answer, default=str), flush=True)
    # Its threads may still be running, and the interpreter can abort in waiting for them.
    os._exit(0)
