"""The speed of the GA and of `auto` on classic shops, side by side with another checkout's. Prints Markdown.

python benchmarks/against_checkout.py OTHER_CHECKOUT [--pairs N]

Each checkout solves in a process of its own, on one thread, in turns. Times are processor time.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from statistics import median, quantiles

WORKER = """
import sys, time
import jssp_core as jssp
time.perf_counter = time.thread_time  # So that auto's limit is not used up by other processes.
shops = {"small": jssp.generate(10, 10, seed=77), "large": jssp.generate(50, 10, seed=77)}
for line in sys.stdin:
    shop, algorithm, figure, seed = line.split()
    limit = {"time_limit": 0.5} if algorithm == "auto" else {}
    began = time.thread_time()
    result = jssp.solve(shops[shop], algorithm, seed=int(seed), threads=1, **limit)
    seconds = time.thread_time() - began
    print({"seconds": seconds, "pace": seconds / result.evaluations, "value": result.value}[figure], flush=True)
"""
MEASURES = {
    "`mltga2`, 50 × 10: time": "large mltga2 seconds",
    "`sga`, 50 × 10: time": "large sga seconds",
    "`auto`, 10 × 10: time for each schedule scored": "small auto pace",
    "`auto`, 50 × 10: TWT after 0.5 s": "large auto value",
}


def start(checkout: Path) -> subprocess.Popen[str]:
    environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", WORKER], cwd=checkout, env=environment, **pipes)


def ask(worker: subprocess.Popen[str], measure: str, seed: int) -> float:
    print(measure, seed, file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("other", type=Path)
    parser.add_argument("--pairs", type=int, default=21)
    options = parser.parse_args()
    with start(Path(__file__).parent.parent) as ours, start(options.other) as theirs:
        print("| measure | ours ÷ theirs, median | quartiles |\n| --- | --- | --- |")
        for title, measure in MEASURES.items():
            ratios = []
            for seed in range(options.pairs + 1):
                figures = {worker: ask(worker, measure, seed) for worker in [ours, theirs][:: (-1) ** seed]}
                ratios.append(figures[ours] / figures[theirs])
            low, _, high = quantiles(ratios[1:])  # The first pair has compiled.
            print(f"| {title} | {median(ratios[1:]):.3f} | {low:.3f} to {high:.3f} |", flush=True)


if __name__ == "__main__":
    main()
