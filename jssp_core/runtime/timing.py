"""When an operation can start and when it ends. Rules, decoders, the graph and re-timing all ask here.

A machine's own times (when it is free, a step's duration, a changeover) count its open time. A job's times count the
shop's axis. `open_time`, `start_time` and `end_time` convert between the two. For a classic shop they are the same,
and Numba compiles the `classic` form of each function, so that all this shrinks to max(ready, free) + duration.
"""

import numpy as np

from jssp_core.model.changeovers import UNNAMED
from jssp_core.runtime.arrays import NO_CHOICE, GeneralArrays, ShopArrays
from jssp_core.runtime.hours import moment_of, open_until
from jssp_core.runtime.kernel import Index, inline_kernel, shop_kernel

# The compiler drops the addition of -0.0, but must keep that of 0.0.
_NOTHING = -0.0


@inline_kernel
def earliest_start(shop: ShopArrays, choice: int, arrival: float, free: float, mounted: int) -> float:
    """In the machine's open time, like `arrival` and `free`. The changeover need not wait for the job."""
    return max(arrival, free + changeover(shop, shop.machine[choice], mounted, family_of(shop, op_of(shop, choice))))


@inline_kernel
def end_of(shop: ShopArrays, choice: int, start: float) -> float:
    """On the shop's axis, for a `start` in the machine's open time."""
    return end_time(shop, shop.machine[choice], start + shop.duration[choice])


@shop_kernel(classic=lambda shop, machine, time: time)
def open_time(shop: GeneralArrays, machine: int, time: float) -> float:
    """A time on the shop's axis as the machine's open time."""
    return open_until(shop.hours, machine, time)


@shop_kernel(classic=lambda shop, machine, total: total)
def start_time(shop: GeneralArrays, machine: int, total: float) -> float:
    """The machine's open time on the shop's axis. At a pause, this is when the machine opens again."""
    return moment_of(shop.hours, machine, total, shop.tolerance)


@shop_kernel(classic=lambda shop, machine, total: total)
def end_time(shop: GeneralArrays, machine: int, total: float) -> float:
    """The same, but at a pause this is when the machine closes."""
    return moment_of(shop.hours, machine, total, -shop.tolerance)


@shop_kernel(classic=lambda shop, machine, old, new: _NOTHING)
def changeover(shop: GeneralArrays, machine: int, old: int, new: int) -> float:
    tables = shop.changeovers
    matrix = tables.matrix[machine]
    if matrix == 0:
        return 0.0
    row, column = tables.row[matrix, old], tables.row[matrix, new]
    time = tables.times[Index(tables.first[matrix] + row * tables.width[matrix] + column)]
    return 0.0 if (old == new) & (row == UNNAMED) else time


@shop_kernel(classic=lambda shop: False)
def is_general(shop: GeneralArrays) -> bool:
    """A constant, so the branch that does not apply costs nothing."""
    return True


@shop_kernel(classic=lambda shop, choice: Index(choice))
def op_of(shop: GeneralArrays, choice: int) -> int:
    return shop.op[choice]


@shop_kernel(classic=lambda shop, choice: Index(NO_CHOICE))
def next_choice(shop: GeneralArrays, choice: int) -> int:
    """An operation's first choice has the operation's own number. After its last comes NO_CHOICE."""
    return shop.following[choice]


@shop_kernel(classic=lambda shop, op: Index(0))
def family_of(shop: GeneralArrays, op: int) -> int:
    return shop.family[op]


@shop_kernel(classic=lambda shop, machine: Index(0))
def first_family(shop: GeneralArrays, machine: int) -> int:
    return shop.mounted[machine]


@shop_kernel(classic=lambda shop, machine: False)
def is_unlimited(shop: GeneralArrays, machine: int) -> bool:
    return shop.unlimited[machine]


@shop_kernel(classic=lambda shop, op: _NOTHING)
def wait_after(shop: GeneralArrays, op: int) -> float:
    return shop.wait[op]


@shop_kernel(classic=lambda shop, op: range(0))
def part_links(shop: GeneralArrays, op: int) -> range:
    """One for each job that must be complete before the operation starts."""
    return range(shop.first_part[op], shop.first_part[Index(op + 1)])


@shop_kernel(classic=lambda shop, link: Index(0))
def part_at(shop: GeneralArrays, link: int) -> int:
    return shop.parts[link]


@shop_kernel(classic=lambda shop, job: range(0))
def user_links(shop: GeneralArrays, job: int) -> range:
    """One for each operation that has the job as a part."""
    return range(shop.first_user[job], shop.first_user[Index(job + 1)])


@shop_kernel(classic=lambda shop, link: Index(0))
def user_at(shop: GeneralArrays, link: int) -> int:
    return shop.users[link]


@shop_kernel(classic=lambda shop, job: shop.due[job])
def needed_by(shop: GeneralArrays, job: int) -> float:
    """The due date that rules go by. A part is needed in time for its assembly."""
    return shop.rule_due[job]


@shop_kernel(classic=lambda shop, job: shop.weight[job])
def importance(shop: GeneralArrays, job: int) -> float:
    """The weight that rules go by. A part matters as much as its assembly."""
    return shop.rule_weight[job]


@inline_kernel
def unblocked_job(shop: ShopArrays, next_op: np.ndarray, job: int) -> int:
    """The job itself if its next operation lacks no part. Else the first part that it lacks, or a part of that part."""
    job, blocked = Index(job), is_general(shop)
    while blocked:
        blocked = False
        for link in part_links(shop, next_op[job]):
            part = part_at(shop, link)
            if next_op[part] < shop.first[Index(part + 1)]:
                job, blocked = part, True
                break
    return job
