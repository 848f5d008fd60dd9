"""How reading time grows with a file's rows. Target: ten times the rows take at most 12 times as long.

Run: python benchmarks/reading.py
"""

import sys
import time
from collections.abc import Callable
from functools import partial

from jssp_core.formats.common.reading import Reading
from jssp_core.formats.reader import File
from jssp_core.formats.writing.shop_files import shop_bytes
from jssp_core.formats.writing.spreadsheets import csv_bytes
from jssp_core.model import Instance
from jssp_core.model.limits import MAX_OPERATIONS
from jssp_core.shops.generator import generate
from jssp_core.shops.reading import read_files

TARGET, REPEATS = 12, 3


def erp_export(shop: Instance) -> bytes:
    """Synonyms, dates, priority words, and a time per piece."""
    header = ["Order No.", "Op Seq", "Work Centre", "Qty", "Min/pc", "Setup (min)", "Release", "Due Date", "Priority"]
    rows = [
        [job.name, 10 * step, op.machine, 12, op.duration, 5, "02.03.2026", f"{1 + place % 28}.04.2026", "high"]
        for place, job in enumerate(shop.jobs)
        for step, op in enumerate(job.operations, 1)
    ]
    return csv_bytes(header, rows)


def seconds(data: bytes, operations: int) -> float:
    """Processor time for one reading. A small file is read ten times over, so that both timings last equally long."""
    readings = MAX_OPERATIONS // operations
    started = time.process_time()
    shops = [read_files([File("shop", data)], Reading()) for _ in range(readings)]
    elapsed = time.process_time() - started
    assert shops[0].size == operations
    return elapsed / readings


def main() -> int:
    shops = [generate(jobs=jobs, machines=10) for jobs in (500, 5_000)]
    writers: dict[str, Callable[[Instance], bytes]] = {"ERP export": erp_export}
    writers |= {extension: partial(shop_bytes, extension=extension) for extension in ("csv", "xlsx", "txt", "json")}
    ratios = []
    print(f"{'format':<12}{'5,000 operations':>18}{'50,000':>10}{'ratio':>8}")
    for name, write in writers.items():
        files = [(write(shop), shop.size) for shop in shops]
        small, large = map(min, zip(*([seconds(*file) for file in files] for _ in range(REPEATS)), strict=True))
        ratios.append(large / small)
        print(f"{name:<12}{small:>16.3f} s{large:>8.2f} s{large / small:>8.1f}")
    return int(max(ratios) > TARGET)


if __name__ == "__main__":
    sys.exit(main())
