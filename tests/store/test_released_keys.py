"""Stored runs name their request and their shop by these keys, so equal work must keep its key."""

import jssp_core as jssp
from jssp_core.runtime.budget import Budget
from jssp_core.solvers.request import Request
from jssp_core.store.records import shop_key
from tests.released.cases import SAMPLES, shops


def test_the_key_of_a_shop():
    keys = [shop_key(jssp.read(SAMPLES / f"{name}.json")) for name in ("plain", "awkward", "dated")]
    assert keys == ["8be1d8cc1550a5f95b7cab9f", "3316089ef8fc85a3b08ca159", "35cfbd9ff393f36977236341"]


def test_the_key_of_a_request():
    shop = shops()["awkward"]
    assert Request(shop, "mltga2").key == "58aa078c98f04e914a7064597db55db4"
    assert Request(shop, "auto", "makespan", 7, Budget(time_limit=2.5)).key == "cdbe291a0ade58e6628cdcbeeb832201"
    budget, start = Budget(generations=4, stall=2), jssp.solve(shop, "edd").schedule
    assert Request(shop, "hea+patience=20", budget=budget, start=start).key == "79696ab3635ff136804b7a6b5702ece5"
