import pytest
from hypothesis import given, settings

import jssp_core as jssp
from jssp_core.lessons.classic_shops import beyond_classic, classic_version
from jssp_core.lessons.decoding import trace_decoding
from jssp_core.lessons.exercises import make_exercise
from jssp_core.lessons.game import hint, moved
from jssp_core.lessons.populations import trace_construction
from jssp_core.lessons.small_shops import shuffled
from tests.real_shops import real_shops


@settings(max_examples=40)
@given(real_shops())
def test_any_shop_has_a_classic_version_with_its_steps_and_dates(tables):
    shop = tables.shop()
    version = classic_version(shop)
    assert bool(beyond_classic(shop)) != shop.is_classic
    assert version.is_classic
    assert [step.choices for step in version.steps] == [step.choices[:1] for step in shop.steps]
    for old, new in zip(shop.jobs, version.jobs, strict=True):
        assert new.due == (pytest.approx(version.axis.to_working(old.due_at)) if old.due_at else old.due)


def test_no_trace_is_made_of_a_real_shop():
    shop = jssp.generate(3, 2, wait_share=1)
    schedule = jssp.solve(shop, "wmdd").schedule
    for trace in (
        lambda: trace_decoding(shop, shuffled(shop, 0), "mlt"),
        lambda: trace_construction(shop, "active", 0, 0.5),
        lambda: make_exercise(shop, 0),
        lambda: moved(schedule, 0, 1),
        lambda: hint(schedule, None),
    ):
        with pytest.raises(jssp.InputError, match=r"needs a classic shop.* has waits\."):
            trace()
