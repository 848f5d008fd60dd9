"""Machines by work centre, as charts and plans show them."""

from collections import defaultdict

from jssp_core.model.instance import Instance


def machine_groups(shop: Instance) -> dict[str, list[int]]:
    """The machines' places by work centre, with a lone machine under its own name.

    They come in the order of the machines table if that lists them all, since it often follows the flow of work.
    """
    listed = shop.centres.machines
    groups = defaultdict(list)
    for name in listed if len(listed) == len(shop.machines) else shop.machines:
        groups[shop.centres.owners(name)[-2]].append(shop.machine_places[name])
    return dict(groups)
