"""A chromosome is a sequence of jobs, in which a job's k-th gene stands for its k-th operation.

People count jobs from 1. Arrays of genes count them from 0.
"""

import operator
import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from jssp_core.model import InputError, Instance, Schedule
from jssp_core.model.errors import as_tuple
from jssp_core.model.wording import plural

Gene = np.uint16  # Holds every job of the largest shop allowed.
_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def as_genes(shop: Instance, numbers: str | Iterable[int]) -> np.ndarray:
    """Checks a chromosome as people write it, such as "2 4 3 4" or [2, 4, 3, 4]."""
    written = re.findall(r"[^\s,;\[\]]+", numbers) if isinstance(numbers, str) else as_tuple("The genes", numbers)
    jobs = [_job_number(gene, place, len(shop.jobs)) for place, gene in enumerate(written, 1)]
    counts = Counter(jobs)
    faults = [
        f"job {number} {_appears(counts[number])} and needs {_genes(len(job.operations))}"
        for number, job in enumerate(shop.jobs, 1)
        if counts[number] != len(job.operations)
    ]
    if faults:
        more = f"; and so on for {len(faults) - 3:,} more" if len(faults) > 3 else ""
        raise InputError(f"In this chromosome, {'; '.join(faults[:3])}{more}.")
    return np.array(jobs, Gene) - Gene(1)


def as_numbers(genes: np.ndarray) -> list[int]:
    return [gene + 1 for gene in genes.tolist()]


def genes_of(schedule: Schedule) -> np.ndarray:
    """The operations in the order in which they start. Regular decoding of it makes none start later."""
    return schedule.shop.job_of[np.argsort(schedule.starts, kind="stable")].astype(Gene)


def diversity(population: np.ndarray) -> float:
    """The share of places at which two chromosomes differ, over pairs half the population apart."""
    half = len(population) // 2
    return np.count_nonzero(population[:half] != population[half : 2 * half]) / population[:half].size


def _job_number(gene: str | int, place: int, jobs: int) -> int:
    try:
        number = int(gene) if isinstance(gene, str) else operator.index(gene)
    except (TypeError, ValueError):
        number = 0
    if not 1 <= number <= jobs:
        raise InputError(f"Gene {place} is '{str(gene)[:20]}', but genes are job numbers from 1 to {jobs}.")
    return number


def _word(count: int) -> str:
    return _WORDS[count] if count < len(_WORDS) else f"{count:,}"


def _appears(count: int) -> str:
    return {0: "is missing", 1: "appears once", 2: "appears twice"}.get(count, f"appears {_word(count)} times")


def _genes(count: int) -> str:
    return f"{_word(count)} {plural('gene', count)}"
