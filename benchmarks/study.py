"""A study's speed on two cores against one, and its memory over many runs. Prints a Markdown table."""

import argparse
import resource
import statistics
import sys
import time

import jssp_core as jssp
from jssp_core.shops.library import PAPER_SHOPS, built_in
from jssp_core.solvers.presets import PAPER_GAS


def seconds_for(threads: int, runs: int) -> float:
    began = time.perf_counter()
    jssp.compare(built_in(PAPER_SHOPS[0]), PAPER_GAS, runs, threads=threads)
    return time.perf_counter() - began


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1_024)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=8, help="seeds of each of the five GAs in a timed study")
    parser.add_argument("--rounds", type=int, default=3, help="pairs of timed studies")
    parser.add_argument("--runs", type=int, default=5_000, help="runs in the study whose memory is measured")
    parser.add_argument("--generations", type=int, default=10, help="generations of each of those runs")
    options = parser.parse_args()
    seconds_for(2, 1)  # Loads the kernels.
    pairs = [(seconds_for(1, options.seeds), seconds_for(2, options.seeds)) for _ in range(options.rounds)]
    one, two = map(statistics.median, zip(*pairs, strict=True))
    before, seeds = peak_megabytes(), -(-options.runs // len(PAPER_GAS))
    large = jssp.compare(built_in(PAPER_SHOPS[0]), PAPER_GAS, seeds, generations=options.generations, threads=2)
    print(large.verdict, file=sys.stderr)  # The statistics count towards the memory too.
    print("| measure | target | measured |\n| --- | --- | --- |")
    print(
        f"| a study on two cores against one: five GAs × {options.seeds} seeds, 50 × 10, 100 generations, median of "
        f"{options.rounds} | at least 1.7 times as fast | {one / two:.2f} times ({one:.1f} s against {two:.1f} s) |"
    )
    print(
        f"| peak memory of a study of {len(large.runs):,} runs, 50 × 10, {options.generations} generations "
        f"| under 1 GB | {peak_megabytes():,.0f} MB ({before:,.0f} MB before it) |"
    )


if __name__ == "__main__":
    main()
