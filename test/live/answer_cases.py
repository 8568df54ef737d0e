"""Reads cases from stdin, one a line, and prints each with Spark's answers, in the form of the recorded files."""

import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools" / "recorder"))

from oracle import Oracle  # noqa: E402
from record_casts import record  # noqa: E402

oracle = Oracle()
for line in sys.stdin:
    case = json.loads(line)
    print(json.dumps(record(oracle, case["head"], case["head"]["from"], case["inputs"], case["modes"])))
