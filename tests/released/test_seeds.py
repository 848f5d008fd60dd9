"""A seed gives the schedule that it gave in the release, since lecturers put those numbers in handouts."""

import pytest

import jssp_core as jssp
from tests.released.cases import DECODERS, RUNS, decoded, sample, shops, solved

SHOPS, PINNED = shops(), sample("schedules.json")


@pytest.mark.parametrize("shop", SHOPS)
@pytest.mark.parametrize(("algorithm", "objective", "generations"), RUNS)
def test_a_run(shop, algorithm, objective, generations):
    assert solved(SHOPS[shop], algorithm, objective, generations) == PINNED[f"{shop} {algorithm} {objective}"]


@pytest.mark.parametrize("shop", SHOPS)
@pytest.mark.parametrize("decoder", DECODERS)
def test_a_decoder(shop, decoder):
    assert decoded(SHOPS[shop], decoder) == PINNED[f"{shop} {decoder}"]


@pytest.mark.parametrize(("algorithm", "twt"), sample("defaults.json").items())
def test_a_run_with_every_default(algorithm, twt):
    assert jssp.solve(jssp.generate(), algorithm).value == pytest.approx(twt, rel=1e-12)
