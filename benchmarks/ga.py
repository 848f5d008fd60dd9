"""The GA's speed, scaling and level, at the paper's settings.

python benchmarks/ga.py [BASELINE_GA.py] [--no-pymoo]
"""

import argparse
import runpy
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from statistics import mean, median

import jssp_core as jssp
from jssp_core.shops.library import DATA, PAPER_SHOPS, built_in
from jssp_core.solvers.presets import PAPER_GAS

SEEDS = range(3)
# Means over the six shops and ten seeds, from an independent implementation of docs/method.md.
REFERENCE_LEVELS = {
    "1.3": (171_490, 135_240, 148_641, 93_729, 93_240),
    "1.5": (160_649, 125_164, 137_623, 83_535, 83_215),
}
PEAK_MEMORY = """
import jssp_core as jssp
jssp.solve(jssp.generate(500, 10), "mltga2")
print(next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""


def timed(call: Callable[[], object]) -> float:
    began = time.perf_counter()
    call()
    return time.perf_counter() - began


def ours(shop: jssp.Instance, seed: int, threads: int = 1) -> float:
    return timed(partial(jssp.solve, shop, "mltga2", seed=seed, threads=threads))


def row(measure: str, other: str, own: float, ratio: float, target: str) -> None:
    print(f"| {measure} | {other} | {own:.3f} s | {ratio:.1f} | {target} |", flush=True)


def against_baseline(path: str) -> None:
    baseline, pairs = runpy.run_path(path), []
    for name in PAPER_SHOPS[:6]:
        shop = baseline["read"](DATA / f"{name}.csv")
        baseline["run"](shop, "mltga2", 0, 1)
        pairs += [(timed(partial(baseline["run"], shop, "mltga2", s)), ours(built_in(name), s)) for s in SEEDS]
    other, own = map(median, zip(*pairs, strict=True))
    row("an untuned Numba GA against ours, one thread", f"{other:.3f} s", own, other / own, "at least 3")


def against_pymoo() -> None:
    from pymoo_ga import pymoo_ga

    shop = built_in(PAPER_SHOPS[0])
    other, own = timed(partial(pymoo_ga, shop)), median(ours(shop, seed) for seed in SEEDS)
    row("pymoo's GA with a plain-Python MLT decoder against ours", f"{other:.1f} s", own, other / own, "at least 100")


def scaling() -> None:
    small, large = jssp.generate(50, 10), jssp.generate(500, 10)
    one, two, tenfold = (median(ours(s, seed, n) for seed in SEEDS) for s, n in ((small, 1), (small, 2), (large, 1)))
    row("one thread against two", f"{one:.3f} s", two, one / two, "")
    row("500 × 10 against 50 × 10", f"{tenfold:.2f} s", one, tenfold / one, "at most 40")
    if sys.platform == "linux":
        kilobytes = int(subprocess.check_output([sys.executable, "-c", PEAK_MEMORY]))
        print(f"\nPeak memory of a process that solves 500 × 10: {kilobytes / 1024:.0f} MB (target: under 500).")


def levels() -> None:
    print(f"\n| mean TWT | {' | '.join(PAPER_GAS)} |\n|{' --- |' * 6}")
    for factor, references in REFERENCE_LEVELS.items():
        shops = [built_in(name) for name in PAPER_SHOPS if name.endswith(factor)]
        means = [mean(jssp.solve(shop, ga, seed=s).value for shop in shops for s in SEEDS) for ga in PAPER_GAS]
        cells = (f"{own:,.0f} ({own / other - 1:+.1%})" for own, other in zip(means, references, strict=True))
        print(f"| f = {factor} | {' | '.join(cells)} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline", nargs="?", help="a script with read(path) and run(shop, variant, seed)")
    parser.add_argument("--no-pymoo", action="store_true")
    arguments = parser.parse_args()
    ours(jssp.generate(), 0)
    print("| measure | first | second | ratio | target |\n| --- | --- | --- | --- | --- |")
    if arguments.baseline:
        against_baseline(arguments.baseline)
    if not arguments.no_pymoo:
        against_pymoo()
    scaling()
    levels()
