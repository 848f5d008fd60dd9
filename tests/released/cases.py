"""The shops and runs whose results are pinned. All the shops are made up.

The tests in this folder use only what the docs promise: public names, the command and the pages' addresses. They
describe release 0.1.0, so they and their samples never change. A later release adds its own.
"""

import json
from importlib.metadata import entry_points
from pathlib import Path

from click.testing import CliRunner

import jssp_core as jssp

SAMPLES = Path(__file__).parent / "samples"
OBJECTIVES = ("twt", "tardiness", "late_jobs", "max_lateness", "flow_time", "makespan")
GAS = ("sga", "iga1", "iga2", "mltga1", "mltga2")
DECODERS = ("semi-active", "active", "mlt", "mlt-arrived")
RULES = ("fcfs", "fifo", "spt", "lpt", "edd", "wspt", "wsrpt", "slack", "cr", "wmdd", "covert", "atc")
VARIANTS = (
    *(f"mltga2+decoder={decoder}" for decoder in DECODERS),
    "mltga2+crossover=jox+selection=tournament+tournament_size=3+elites=2",
    "mltga2+selection=inverse+recombination=false+ratio=1:1:2+population=30",
    "mltga2+rule=edd+rule_probability=0.3+crossover_probability=0.7+mutation_probability=0.4",
    "mltga2+neh=true+population=10",
    "mltga2+local_search=true+population=10",
)
# Algorithm, objective and generations. Each runs with seed 3.
RUNS = (
    *((name, "twt", 12) for name in (*GAS, *VARIANTS)),
    *(("mltga2", objective, 12) for objective in OBJECTIVES[1:]),
    *((name, "twt", 2) for name in ("gls", "hea", "gls+kicks=1+population=4", "hea+patience=20+population=4")),
    *((name, "twt", None) for name in RULES),
)
STUDY = ("--algorithms", "sga,mltga2+population=20,wmdd", "--generations", 5, "--threads", 1)


def shops():
    """The paper's kind of shop, and one with releases, zero durations, a revisit and machines that start late."""
    plain = jssp.generate(jobs=12, machines=5, seed=1)
    jobs = [
        jssp.Job(
            f"Order {j + 1}",
            [jssp.Operation("ABCD"[(j + s * (1 + j % 3)) % 4], (7 * j + 5 * s) % 11 * 1.5) for s in range(2 + j % 4)],
            due=None if j == 4 else 18 + 13 * j % 29,
            weight=(1, 4, 2.5)[j % 3],
            release=5 * j % 17,
        )
        for j in range(11)
    ]
    return {"plain": plain, "awkward": jssp.Instance(jobs, "awkward", available=[("A", 6), ("C", 2.5)])}


def solved(shop, algorithm, objective, generations):
    result = jssp.solve(shop, algorithm, objective=objective, seed=3, generations=generations, threads=1)
    return " ".join(f"{start:g}" for start in result.schedule.starts)


def decoded(shop, decoder):
    genes = [j for s in range(5) for j, job in reversed(list(enumerate(shop.jobs, 1))) if s < len(job.operations)]
    return " ".join(f"{start:g}" for start in jssp.decode(shop, genes, decoder).starts)


def command(*arguments, status=0):
    """Runs `jssp` through the entry point that the package declares."""
    result = CliRunner().invoke(entry_points(group="console_scripts")["jssp"].load(), list(map(str, arguments)))
    assert result.exit_code == status, (result.output, result.exception)
    return result


def printed(*arguments):
    return json.loads(command(*arguments, "--json").stdout)


def sample(name):
    return json.loads((SAMPLES / name).read_text("utf-8"))
