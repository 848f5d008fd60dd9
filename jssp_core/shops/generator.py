"""Random shops: by the paper's recipe, with any features of real shops, or a whole made-up machine shop."""

from typing import Any

import numpy as np

from jssp_core.model import Instance, Job, Operation
from jssp_core.model.wording import shortened
from jssp_core.runtime.settings import spelt
from jssp_core.shops.due_rules import order_places, random_weights, with_due_dates
from jssp_core.shops.features import with_features
from jssp_core.shops.realistic import realistic_shop
from jssp_core.shops.recipe import FEATURE_SETTINGS, Recipe

__all__ = ["Recipe", "generate", "shop_from_matrices"]


def generate(jobs: int = 50, machines: int = 10, factor: float = 1.3, seed: int = 0, **others: Any) -> Instance:
    """Makes a random shop. By default it follows the paper: each job visits every machine once, in a random order.

    Args:
        jobs: How many jobs, up to 10,000.
        machines: How many machines, up to 1,000. Jobs × machines may be at most 50,000.
        factor: Each job is due at this multiple of its own work, from 0 to 100. Lower is tighter.
        seed: The same seed and arguments give the same shop. `factor` changes only its due dates.
        **others: Any of these. Each from `centre_size` on adds one feature of real shops, and they can be mixed.

            min_duration, max_duration: Bound the durations, which are whole numbers; 5 and 100.
            important_share, important_weight: This share of the jobs (0.25) has this weight (5), and the others 1.
            realistic: True gives a made-up machine shop with dates and every feature, for up to 5,000 orders of about
                6 steps. `jobs` counts its orders, whose parts are further jobs. It takes only `factor`, `seed` and
                the two settings for weights, since its machines follow from its load.
            centre_size: Each machine becomes a work centre of so many like machines, up to 50.
            alternatives: Each step can also run on so many other machines, up to 50, with durations of their own.
            unlimited: The last so many machines have no queue.
            families, max_changeover: Each job is of one of so many families, up to 100. A changeover between two of
                them takes from a fifth of `max_changeover` (50) to all of it.
            shifts: True gives the shop dates, with machines on days, two shifts or nights. Times are then minutes.
            exceptions: So many stretches, up to 1,000: a stop of the whole shop, repairs and, with shifts, overtime.
            wait_share, max_wait: This share of the steps has a wait, from a fifth of `max_wait` (100) to all of it.
            assembly_share: This share of the jobs forms threes: two parts without due dates, and their assembly.

    Returns:
        An `Instance`. Unless it is realistic, it has jobs J1, J2, … and machines M1, M2, …, all released at time 0.

    Raises:
        InputError: An argument is unknown, of the wrong type or out of range, or does not go with another.
    """
    recipe = Recipe(jobs=jobs, machines=machines, factor=factor, seed=seed, **others)
    if recipe.realistic:
        return realistic_shop(recipe)
    random = np.random.default_rng(recipe.seed)
    size = (recipe.jobs, recipe.machines)
    routes = random.permuted(np.broadcast_to(np.arange(recipe.machines), size), axis=1)
    durations = random.integers(recipe.min_duration, recipe.max_duration, size, endpoint=True)
    shop = with_features(shop_from_matrices(routes.tolist(), durations.tolist(), _name(recipe)), recipe)
    weights = random_weights(random, len(order_places(shop)), recipe.important_share, recipe.important_weight)
    return with_due_dates(shop, recipe.factor, weights)


def _name(recipe: Recipe) -> str:
    features = (
        f", {name.replace('_', ' ')}{'' if value is True else f' {spelt(value)}'}"
        for name, value in recipe.changes.items()
        if name in FEATURE_SETTINGS
    )
    size = f"{recipe.jobs} × {recipe.machines}"
    return shortened(f"Random {size}, f = {recipe.factor:g}, seed {recipe.seed}{''.join(features)}", 80)


def shop_from_matrices(routes: list[list[int]], durations: list[list[int]], name: str) -> Instance:
    """A shop without due dates from two matrices with a row a job and a column a step. Machines count from 0."""
    jobs = (
        Job(f"J{number}", tuple(Operation(f"M{m + 1}", time) for m, time in zip(route, times, strict=True)))
        for number, (route, times) in enumerate(zip(routes, durations, strict=True), 1)
    )
    return Instance(tuple(jobs), name)
