import pytest

import jssp_core as jssp
from jssp_core.shops.due_rules import apply_due_rule
from jssp_core.shops.library import PAPER_SHOPS, built_in, library
from jssp_core.shops.taillard import taillard_seeds, taillard_shop
from tests.strategies import shop_of


@pytest.mark.parametrize("shop", [jssp.generate(seed=1), *map(built_in, PAPER_SHOPS[:6])])
def test_the_papers_recipe(shop):
    assert all(sorted(op.machine for op in job.operations) == sorted(shop.machines) for job in shop.jobs)
    assert (len(shop.jobs), len(shop.machines)) == (50, 10)
    assert set(shop.durations) <= set(range(5, 101))
    assert shop.dues == pytest.approx(1.3 * shop.works)
    assert sorted(shop.weights) == [1] * 37 + [5] * 13


def test_every_number_of_the_recipe_is_adjustable_and_a_seed_repeats():
    recipe = {"min_duration": 2, "max_duration": 3, "important_share": 0.5, "important_weight": 9}
    shop = jssp.generate(8, 3, 2, 4, **recipe)
    assert (set(shop.durations), sorted(shop.weights)) == ({2, 3}, [1] * 4 + [9] * 4)
    assert shop.dues.tolist() == (2 * shop.works).tolist()
    assert jssp.generate(8, 3, 9, 4, **recipe).durations.tolist() == shop.durations.tolist()
    assert shop == jssp.generate(8, 3, 2, 4, **recipe) != jssp.generate(8, 3, 2, 5, **recipe)


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ({"jobs": 0}, "jobs must be a whole number from 1 to 10,000, not '0'"),
        ({"jobs": 10_000, "machines": 6}, "60,000 operations; the limit is 50,000"),
        ({"min_duration": 9, "max_duration": 3}, "shortest duration, 9, is above the longest, 3"),
        ({"colour": 3}, "colour"),
        ({"factor": float("nan")}, "factor must be a number"),
    ],
)
def test_a_bad_recipe_is_explained(recipe, message):
    with pytest.raises(jssp.InputError, match=message):
        jssp.generate(**recipe)


def test_taillards_shops_have_their_published_total_work():
    assert len(taillard_seeds()) == 80
    assert all(taillard_shop(name).durations.sum() == row["total_work"] for name, row in taillard_seeds().items())
    first_steps = taillard_shop("ta01").jobs[0].operations[:3]
    assert [(op.machine, op.duration) for op in first_steps] == [("M7", 94), ("M13", 66), ("M5", 10)]


def test_singer_and_pinedos_rule():
    shop = apply_due_rule(shop_of(*[[("M1", 100)]] * 9, [("M1", 7)]), "singer-pinedo", 1.15)
    assert shop.weights.tolist() == [4, 4, 2, 2, 2, 2, 2, 2, 1, 1]
    assert shop.dues.tolist() == [115] * 9 + [8]


def test_a_folder_joins_the_library(tmp_path):
    (tmp_path / "mine.csv").write_text("job,machine,duration\nA,Saw,3\n")
    assert library(tmp_path)["file:mine.csv"].load().machines == ("Saw",)
