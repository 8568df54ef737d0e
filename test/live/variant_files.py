"""Has DuckDB write variants and times to Parquet, and read ours. Prints what it sees as JSON."""

import json
import sys

import duckdb

folder, documents = sys.argv[1], json.loads(sys.argv[2])
connection = duckdb.connect()
connection.execute("CREATE TABLE docs (n INT, text VARCHAR)")
connection.executemany("INSERT INTO docs VALUES (?, ?)", list(enumerate(documents)))
connection.execute(f"COPY (SELECT n, text::JSON::VARIANT AS v FROM docs) TO '{folder}/duckdb.parquet'")
ours = f"'{folder}/ours.parquet'"
types = [kind for _, kind, *_ in connection.execute(f"DESCRIBE FROM {ours}").fetchall()]
rows = connection.execute(f"SELECT v::JSON, t::VARCHAR FROM {ours} ORDER BY n").fetchall()
print(json.dumps({"types": types, "rows": rows}))
