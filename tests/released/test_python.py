"""Every name in `jssp_core.__all__`, with the arguments and attributes that the docs give it."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import jssp_core as jssp
from tests.released.cases import OBJECTIVES, SAMPLES, sample, shops

BRACKET = jssp.Job("Bracket", [jssp.Operation("Saw", 4), jssp.Operation("Mill", 7)], due=12, weight=3)
HINGE = jssp.Job("Hinge", [jssp.Operation("Mill", 6), jssp.Operation("Saw", 3)], due=10, release=1)
SHOP = jssp.Instance([BRACKET, HINGE])


def test_the_names():
    classes = ["Comparison", "InputError", "Instance", "Job", "Operation", "Result", "Schedule"]
    for name in [*classes, "compare", "decode", "generate", "read", "solve"]:
        assert name in jssp.__all__
        assert callable(getattr(jssp, name))


def test_a_shop_and_its_parts():
    operation = jssp.Operation(machine="Saw", duration=4)
    job = jssp.Job(name="A", operations=[operation])
    assert (operation.machine, operation.duration) == ("Saw", 4)
    assert (job.name, list(job.operations), job.due, job.weight, job.release) == ("A", [operation], None, 1, 0)
    assert jssp.Job("A", [operation], 9, 2, 1) == jssp.Job("A", [operation], due=9, weight=2, release=1)
    shop = jssp.Instance(jobs=[BRACKET, HINGE], name="Mine", notes=["Made up."], unit="hour", available=[("Saw", 2)])
    assert (list(shop.jobs), shop.name, shop.unit) == ([BRACKET, HINGE], "Mine", "hour")
    assert (sorted(shop.machines), list(shop.notes), dict(shop.available)) == (
        ["Mill", "Saw"],
        ["Made up."],
        {"Saw": 2},
    )


def test_a_schedule():
    schedule = jssp.decode(SHOP, [1, 2, 1, 2], "active")
    assert isinstance(schedule, jssp.Schedule)
    assert schedule.shop == SHOP
    assert list(schedule.starts) == [0, 7, 1, 7]
    assert (list(schedule.completions), list(schedule.lateness)) == ([14, 10], [2, 0])
    assert {(job, step, machine, start, end) for job, step, machine, start, end in schedule.operations} == {
        ("Bracket", 1, "Saw", 0, 4),
        ("Bracket", 2, "Mill", 7, 14),
        ("Hinge", 1, "Mill", 1, 7),
        ("Hinge", 2, "Saw", 7, 10),
    }
    for name, value in zip(OBJECTIVES, (6, 2, 3, 2, 51, 14), strict=True):
        assert getattr(schedule, name) == schedule.objectives[name] == value
    schedule.check()
    assert list(jssp.Schedule(SHOP, [0, 7, 1, 7]).starts) == [0, 7, 1, 7]
    with pytest.raises(ValueError, match="Mill"):
        jssp.Schedule(SHOP, [0, 4, 1, 7]).check()
    by_keyword = jssp.decode(shop=SHOP, genes=[1, 2, 1, 2], decoder="mlt")
    assert list(jssp.decode(SHOP, [1, 2, 1, 2]).starts) == list(by_keyword.starts)


def test_a_result():
    result = jssp.solve(SHOP, "mltga2", population=20, generations=10, objective="makespan", seed=4, threads=1)
    assert isinstance(result, jssp.Result)
    assert (result.algorithm, result.objective, result.seed) == ("mltga2+population=20", "makespan", 4)
    assert (result.value, result.schedule.makespan, result.settings["population"]) == (14, 14, 20)
    assert (result.generations, result.stopped_by) == (10, "generations")
    assert result.seconds > 0 and result.evaluations >= 20
    assert result.lower_bound <= 14 and result.proven_optimal == (result.lower_bound == 14)
    last = result.history[-1]
    assert (last.generation, last.best) == (10, 14)
    assert last.seconds > 0 and last.mean >= 14 and last.diversity >= 0
    by_rule = jssp.solve(SHOP, "edd")
    assert (by_rule.stopped_by, by_rule.history[-1].mean, by_rule.history[-1].diversity) == ("finished", None, None)


@pytest.mark.parametrize(("algorithm", "settings"), sample("settings.json").items())
def test_a_preset_keeps_its_settings(algorithm, settings):
    found = jssp.solve(SHOP, algorithm, generations=1, **settings)
    assert found.algorithm == algorithm  # Had one of them changed, the name would list it.
    assert settings.keys() <= found.settings.keys()


def test_the_ways_to_start_and_stop():
    shop, seen = shops()["plain"], []
    assert jssp.solve(shop, "sga", time_limit=0.05).stopped_by == "time"
    assert jssp.solve(shop, "sga", generations=100_000, stall=3).stopped_by == "stall"
    stopped = jssp.solve(shop, "sga", generations=100_000, on_progress=lambda best: seen.append(best) or True)
    assert (stopped.stopped_by, type(seen[0])) == ("user", jssp.Result)
    good = jssp.solve(shop=shop, time_limit=0.2)
    assert good.algorithm == "auto"
    assert jssp.solve(shop, algorithm="fcfs", start=good.schedule).value <= good.value < jssp.solve(shop, "fcfs").value


def test_all_are_frozen():
    result = jssp.solve(SHOP, "edd")
    frozen = {"machine": BRACKET.operations[0], "due": BRACKET, "name": SHOP, "shop": result.schedule, "seed": result}
    for attribute, owner in frozen.items():
        with pytest.raises(AttributeError):
            setattr(owner, attribute, None)


def test_generate():
    assert jssp.generate() == jssp.generate(50, 10, 1.3, 0)
    recipe = {"min_duration": 2, "max_duration": 3, "important_share": 0.5, "important_weight": 7}
    shop = jssp.generate(jobs=4, machines=3, factor=2, seed=5, **recipe)
    assert sorted(job.weight for job in shop.jobs) == [1, 1, 7, 7]
    assert {step.duration for job in shop.jobs for step in job.operations} == {2, 3}
    assert all(job.due == 2 * sum(step.duration for step in job.operations) for job in shop.jobs)


def test_read(tmp_path):
    (tmp_path / "a.csv").write_text("job,Kone,duration\nA,Saw,4\n")
    shop = jssp.read(tmp_path / "a.csv", columns={"Kone": "machine"}, due_rule="paper", factor=2, unit="minute")
    assert (list(shop.machines), shop.jobs[0].due, shop.unit) == (["Saw"], 8, "minute")
    assert shop.notes and all(isinstance(note, str) for note in shop.notes)
    assert jssp.read(str(SAMPLES / "plain.json")) == shops()["plain"]


def test_compare():
    two = list(shops().values())
    comparison = jssp.compare(two, ["sga", "wmdd"], runs=2, seed=5, objective="makespan", generations=3, threads=1)
    assert isinstance(comparison, jssp.Comparison)
    assert [run["seed"] for run in comparison.runs] == [5, 6] * 4
    assert {"instance", "algorithm", *OBJECTIVES, "seconds", "generations", "evaluations"} <= comparison.runs[0].keys()
    statistics = comparison.statistics
    assert (statistics["verdict"], statistics["objective"]) == (comparison.verdict, "makespan")
    assert statistics["budget"] and statistics["across_shops"] and len(statistics["shops"]) == 2
    assert str(comparison) == comparison.verdict
    with ThreadPoolExecutor(1) as executor:
        timed = jssp.compare(shops=[SHOP], algorithms=["edd"], time_limit=1, executor=executor, scheduler=None)
    assert len(timed.runs) == 10


def test_bad_input():
    assert issubclass(jssp.InputError, ValueError)
    for mistake in (lambda: jssp.solve(SHOP, "none"), lambda: jssp.read("none.csv"), lambda: jssp.generate(jobs=0)):
        with pytest.raises(jssp.InputError):
            mistake()
