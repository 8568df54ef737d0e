"""The arguments and the output that the recorders share."""

import argparse
import json
from pathlib import Path


def arguments(description, files):
    """Seed 1 gives the fixtures: chosen cases and a few drawn ones. Any other seed gives drawn cases only."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", nargs="+", choices=files, default=files)
    return parser.parse_args()


def write(path, lines):
    assert len({line["id"] for line in lines}) == len(lines), "ids must be unique"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(json.dumps(line, ensure_ascii=False) + "\n" for line in lines), "utf-8")
    print(path.name, len(lines))
