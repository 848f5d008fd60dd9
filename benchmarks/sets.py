"""`auto` on shops in the four tables, against their best known values, with `cpsat` beside it. Prints Markdown.

python benchmarks/sets.py FOLDER BEST.csv --seconds S [--match TEXT] [--seeds N] [--cpsat] [--checker SCRIPT]

FOLDER has a subfolder of CSV files for each case. BEST.csv names the cases in its `shop` or `instance` column, and has
`best`, and perhaps `set` and `objective`. Only every second case of a set is run: the others were used for tuning.
SCRIPT is an independent check, with a function check(folder, result) that returns the TWT and the makespan.
"""

import argparse
import csv
import runpy
from itertools import groupby
from pathlib import Path
from statistics import mean

import jssp_core as jssp
from jssp_core.cli.output import result_json


def held_out(table: Path, match: str) -> list[dict[str, str]]:
    with table.open(newline="", encoding="utf-8") as file:
        sets = [list(rows) for _, rows in groupby(csv.DictReader(file), lambda row: row.get("set"))]
    cases = [row | {"name": row.get("instance") or row["shop"]} for rows in sets for row in rows[1::2]]
    return [case for case in cases if match in f"{case.get('set')} {case['name']}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("best", type=Path)
    parser.add_argument("--seconds", type=float, required=True)
    parser.add_argument("--match", default="", help="only the cases with this in their set's name or their own")
    parser.add_argument("--every", type=int, default=1, metavar="K", help="of those, only every K-th")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--cpsat", action="store_true", help="also run cpsat once, with the same time and threads")
    parser.add_argument("--checker", metavar="SCRIPT")
    options = parser.parse_args()
    check = runpy.run_path(options.checker)["check"] if options.checker else None

    def value(case: dict[str, str], algorithm: str, seed: int) -> float:
        folder, objective = options.folder / case["name"], case.get("objective", "twt")
        limits = {"time_limit": options.seconds, "threads": 2}
        result = jssp.solve(jssp.read(folder), algorithm, objective=objective, seed=seed, **limits)
        result.schedule.check()
        seconds.append(result.seconds)
        return check(folder, result_json(result))[objective == "makespan"] if check else result.value

    print("| case | best known | auto | cpsat |\n| --- | ---: | ---: | ---: |")
    rows, seconds = [], []
    for case in held_out(options.best, options.match)[:: options.every]:
        ours = mean(value(case, "auto", seed) for seed in range(options.seeds))
        rows.append([float(case["best"]), ours, *([value(case, "cpsat", 0)] if options.cpsat else [])])
        print(f"| {case['name']} | {' | '.join(f'{each:,.0f}' for each in rows[-1])} |", flush=True)
    best, *columns = zip(*rows, strict=True)
    for name, values in zip(("auto", "cpsat"), columns, strict=False):
        gap = mean(own / known - 1 for own, known in zip(values, best, strict=True) if known)
        print(f"{name} on {len(rows)} cases: mean gap {gap:+.2%}, total {sum(values) / sum(best) - 1:+.2%}.")
    print(f"Longest run: {max(seconds):.2f} s.")


if __name__ == "__main__":
    main()
