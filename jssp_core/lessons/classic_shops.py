"""The lessons trace the textbook's job shop. What a real shop has beyond it, and the same shop without that."""

from dataclasses import replace

from jssp_core.model import InputError, Instance, Operation
from jssp_core.model.dates import with_changes
from jssp_core.model.notes import Note
from jssp_core.model.wording import listed


def beyond_classic(shop: Instance) -> str:
    """Its features that the textbook's problem lacks, such as "changeovers and waits"."""
    features = {
        "a choice of machines": any(step.alternatives for step in shop.steps),
        "an unlimited machine": shop.unlimited.any(),
        "changeovers": shop.changeover_times.times.any(),
        "closed hours": any(shop.open_times),
        "waits": shop.wait_after.any(),
        "assemblies": any(step.after for step in shop.steps),
    }
    return listed(name for name, present in features.items() if present)


def why_not_classic(shop: Instance) -> str:
    """The message for a shop that a lesson cannot take."""
    return (
        f"This lesson needs a classic shop, of fixed routes and nothing more. {shop.name} has {beyond_classic(shop)}."
    )


def require_classic(shop: Instance) -> Instance:
    """Returns the shop, or raises `InputError` if a lesson's trace of it would be wrong."""
    if not shop.is_classic:
        raise InputError(why_not_classic(shop))
    return shop


def classic_version(shop: Instance) -> Instance:
    """The same jobs with each step on its own machine, and all machines on the shop's hours. Dates stay."""
    # Built field by field on purpose: whatever else a step has must go.
    routes = ([Operation(step.machine, step.duration) for step in job.operations] for job in shop.jobs)
    used = {step.machine for step in shop.steps}
    return with_changes(
        shop,
        jobs=tuple(replace(job, operations=tuple(route)) for job, route in zip(shop.jobs, routes, strict=True)),
        name=f"{shop.name}, classic version",
        resources=(),
        changeovers=(),
        exceptions=(),
        clock_time=False,
        available=tuple(pair for pair in shop.available if pair[0] in used),
        notes=(Note(f"Left out for the lessons: {beyond_classic(shop)}."),),
    )
