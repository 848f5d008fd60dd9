from dataclasses import replace

import pytest

import jssp_core as jssp
from jssp_core.model.dates import with_changes
from jssp_core.shops.examples import EXAMPLES
from jssp_core.shops.library import built_in


def steps_with(shop, **changes):
    jobs = [replace(job, operations=[replace(step, **changes) for step in job.operations]) for job in shop.jobs]
    return with_changes(shop, jobs=jobs)


WITHOUT = {
    "work-centres": lambda shop: steps_with(shop, alternatives=()),
    "outside-supplier": lambda shop: with_changes(shop, resources=()),
    "shifts": lambda shop: with_changes(shop, resources=(), clock_time=True),
    "holiday-and-repair": lambda shop: with_changes(shop, exceptions=(), clock_time=True),
    "changeovers": lambda shop: with_changes(shop, changeovers=()),
    "waits": lambda shop: steps_with(shop, wait=0),
    "assemblies": lambda shop: steps_with(shop, after=()),
}


@pytest.mark.parametrize("name", WITHOUT)
def test_each_examples_feature_changes_its_plan(name):
    shop = built_in(name)
    plans = [jssp.solve(each, "wmdd").schedule for each in (shop, WITHOUT[name](shop))]
    assert plans[0].value("twt") != pytest.approx(plans[1].value("twt"), rel=0.2)


def test_every_example_says_that_it_is_made_up():
    assert all(built_in(name).notes[0].startswith("A made-up shop.") for name in EXAMPLES)
