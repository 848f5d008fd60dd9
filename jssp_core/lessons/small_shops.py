"""Shops that fit on one screen, chromosomes to start from, and how the lessons name an operation."""

from dataclasses import replace

import numpy as np

from jssp_core.genetic.chromosome import as_numbers
from jssp_core.model import InputError, Instance
from jssp_core.model.wording import counted
from jssp_core.shops.generator import generate
from jssp_core.shops.library import built_in

MAX_JOBS = 10
MAX_MACHINES = 10
MAX_OPERATIONS = 60
_PAPER_PARENTS = ((2, 4, 3, 4, 2, 2, 1, 3, 4, 1, 3, 1), (1, 2, 1, 4, 2, 3, 4, 1, 3, 2, 4, 3))


def require_small(shop: Instance) -> Instance:
    """Returns the shop, or raises `InputError` if it is too large to draw in a lesson."""
    if len(shop.jobs) > MAX_JOBS or len(shop.machines) > MAX_MACHINES or shop.size > MAX_OPERATIONS:
        raise InputError(
            f"{shop.name} has {counted(len(shop.jobs), 'job')}, {counted(len(shop.machines), 'machine')} and "
            f"{counted(shop.size, 'operation')}. A lesson draws every one, so it takes up to {MAX_JOBS} jobs, "
            f"{MAX_MACHINES} machines and {MAX_OPERATIONS} operations. Make a smaller one on the Shop page."
        )
    return shop


def made_up_shop(jobs: int, machines: int, seed: int) -> Instance:
    """Short whole durations and due dates at 1.5 × the work, so that the sums can be done by hand."""
    shop = generate(jobs, machines, 1.5, seed, min_duration=1, max_duration=6, important_share=0.4)
    return replace(shop, name=f"made up, {jobs} × {machines}, number {seed}")


def is_worked_example(shop: Instance) -> bool:
    return shop == built_in("example")


def shuffled(shop: Instance, *seed: int) -> list[int]:
    """A random chromosome, as job numbers from 1."""
    return as_numbers(np.random.default_rng(seed).permutation(shop.job_of))


def some_shuffles(shop: Instance, seed: int) -> list[list[int]]:
    """Random chromosomes from which to pick an instructive one. A larger shop gets fewer, since each takes longer."""
    return [shuffled(shop, seed, trial) for trial in range(1, 1 + min(40, 480 // shop.size))]


def first_parents(shop: Instance) -> tuple[list[int], list[int]]:
    """The paper's two chromosomes for its example, and two shuffled ones for any other shop."""
    if is_worked_example(shop):
        return list(_PAPER_PARENTS[0]), list(_PAPER_PARENTS[1])
    return shuffled(shop, 1), shuffled(shop, 2)


def genes_text(genes: list[int]) -> str:
    return " ".join(map(str, genes))


def operations_of(genes: list[int]) -> list[int]:
    """The operation that each gene stands for. Operations are numbered job by job, so a stable sort gives it."""
    return np.argsort(np.argsort(genes, kind="stable")).tolist()


def job_number(shop: Instance, op: int) -> int:
    return int(shop.job_of[op]) + 1


def step_number(shop: Instance, op: int) -> int:
    return int(op - shop.offsets[shop.job_of[op]]) + 1


def machine_name(shop: Instance, op: int) -> str:
    return shop.machines[shop.machine_of[op]]
