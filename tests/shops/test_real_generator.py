import json
from datetime import datetime

import pytest
from click.testing import CliRunner
from hypothesis import given

import jssp_core as jssp
from jssp_core.cli.generate import generate as command
from jssp_core.formats.shop_json import shop_from_dict
from jssp_core.runtime.bounds import each_job_alone
from jssp_core.shops.due_rules import apply_due_rule
from jssp_core.shops.library import built_in
from jssp_core.shops.overview import feature_lines
from tests.real_shops import real_shops

FEATURES = [
    ({"centre_size": 2}, {"Work centres", "Choice of machine"}),
    ({"alternatives": 1}, {"Choice of machine"}),
    ({"unlimited": 1}, {"Unlimited machines"}),
    ({"shifts": True}, {"Own hours"}),
    ({"exceptions": 3}, {"Exceptions"}),
    ({"families": 3}, {"Changeovers"}),
    ({"wait_share": 0.1}, {"Waits"}),
    ({"assembly_share": 0.5}, {"Assemblies"}),
]
ALL = set().union(*(titles for _, titles in FEATURES))


def test_the_released_arguments_give_the_released_shop():
    assert jssp.generate(9, 4, seed=3).fingerprint == "d648fe8ef9313e1ebcfd6e5f99a81a55"


@pytest.mark.parametrize(("setting", "titles"), FEATURES)
def test_each_setting_switches_on_its_feature_alone(setting, titles):
    shop = jssp.generate(9, 4, **setting)
    assert (set(feature_lines(shop)), shop.is_classic) == (titles, False)
    assert shop.works.tolist() == jssp.generate(9, 4).works.tolist()


def test_features_mix():
    shop = jssp.generate(9, 4, **{name: value for setting, _ in FEATURES for name, value in setting.items()})
    assert set(feature_lines(shop)) == ALL


@pytest.mark.parametrize("orders", [5, 40, 300])
def test_a_realistic_shop_has_every_feature_and_promises_that_could_be_kept(orders):
    shop = jssp.generate(orders, realistic=True, seed=orders)
    assert set(feature_lines(shop)) == ALL
    assert sum(job.due_at is not None for job in shop.jobs) == orders
    assert 5 < shop.size / orders < 8
    assert not each_job_alone(shop).late.any()


def test_a_realistic_shops_machines_follow_its_load_and_the_factor_moves_only_due_dates():
    small, large = (jssp.generate(orders, realistic=True) for orders in (20, 300))
    assert len(large.machines) > 1.5 * len(small.machines)
    looser = jssp.generate(20, factor=2, realistic=True)
    assert (looser.steps, looser.exceptions) == (small.steps, small.exceptions)
    assert (looser.dues >= small.dues).all()
    assert (looser.dues > small.dues).any()


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ({"realistic": True, "machines": 4, "shifts": True}, "Leave out machines and shifts"),
        ({"realistic": True, "jobs": 5_001}, "up to 5,000 orders"),
        ({"machines": 3, "alternatives": 3}, "needs 4 machines or more"),
        ({"jobs": 5_000, "centre_size": 50}, "1,000,000 in all"),
        ({"jobs": 1, "assembly_share": 1}, "needs 2 jobs"),
    ],
)
def test_settings_that_do_not_go_together_are_explained(recipe, message):
    with pytest.raises(jssp.InputError, match=message):
        jssp.generate(**recipe)


def test_the_command_takes_the_recipes_settings(tmp_path):
    path = tmp_path / "shop.json"
    outcome = CliRunner().invoke(command, ["--realistic", "--jobs", "5", "--out", str(path)])
    assert outcome.exit_code == 0
    assert shop_from_dict(json.loads(path.read_text())) == jssp.generate(5, realistic=True)


def test_a_due_rule_counts_parts_and_waits():
    shop = apply_due_rule(built_in("assemblies"), "singer-pinedo", 2)
    assert [job.due for job in shop.jobs] == [None, None, 2 * (7 + 5), None, None, 2 * (7 + 5), 2 * 3]
    assert shop.weights.tolist() == [4, 4, 4, 2, 2, 2, 1]
    assert apply_due_rule(built_in("waits"), factor=2).jobs[0].due == 2 * (8 + 10)


def test_a_due_rule_walks_through_each_machines_hours():
    # 6 hours of Monday's night on the laser, then 6 hours of Tuesday on the press brake.
    assert apply_due_rule(built_in("shifts"), factor=2).jobs[3].due_at == datetime(2027, 3, 2, 14)


@given(real_shops())
def test_with_a_factor_of_one_every_job_could_be_on_time(tables):
    assert not each_job_alone(apply_due_rule(tables.shop(), factor=1)).late.any()
