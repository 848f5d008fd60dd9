"""A shop in a few words, for the command's output and the dashboard's preview."""

from jssp_core.model import Instance, Job
from jssp_core.model.wording import counted, deadline_text, iso_text, number


def size_text(shop: Instance) -> str:
    sizes = counted(len(shop.jobs), "job"), counted(len(shop.machines), "machine"), counted(shop.size, "operation")
    return f"{', '.join(sizes)}, total work {number(shop.durations.sum())}{f' {shop.unit}s' if shop.unit else ''}"


def route_text(job: Job, most: int) -> str:
    steps = [f"{op.machine} ({number(op.duration)})" for op in job.operations[:most]]
    return " → ".join(steps + ["…"] * (len(job.operations) > most))


def due_text(job: Job) -> str:
    return deadline_text(job.due_at, iso=True) if job.due_at else "none" if job.due is None else number(job.due)


def release_text(job: Job) -> str:
    return iso_text(job.release_at) if job.release_at else number(job.release)
