import pytest
from hypothesis import given
from hypothesis import strategies as st

from jssp_core.lessons.offspring import children_of, mutant_of, random_swap
from jssp_core.lessons.small_shops import first_parents, genes_text, operations_of
from jssp_core.shops.library import built_in
from tests.strategies import shops_with_genes

EXAMPLE = built_in("example")


@pytest.mark.parametrize(
    ("crossover", "chosen", "genes", "changed"),
    [
        ("pox", 2, ["1 2 3 1 4 2 4 3 1 2 3 4", "2 4 4 2 2 3 1 4 3 1 1 3"], [[], []]),
        ("pimx", 0, ["1 4 3 2 2 4 1 3 2 1 4 3", "2 4 1 4 2 3 2 1 3 4 3 1"], [[6, 9], [1, 2, 3, 7]]),
    ],
)
def test_the_papers_children(crossover, chosen, genes, changed):
    children = children_of(EXAMPLE, first_parents(EXAMPLE), crossover, chosen)
    assert [genes_text(child.genes) for child in children] == genes
    assert [child.changed for child in children] == changed


@given(shops_with_genes(chromosomes=2), st.sampled_from(["pox", "pimx"]), st.data())
def test_every_gene_comes_from_where_its_line_leads(case, crossover, data):
    shop, *parents = case
    owners = shop.job_of if crossover == "pox" else shop.machine_of
    chosen = data.draw(st.sampled_from(owners.tolist()))
    for own, child in enumerate(children_of(shop, parents, crossover, chosen)):
        for gene, (kept, place, op) in zip(child.genes, child.origins, strict=True):
            parent = parents[own if kept else 1 - own]
            assert (gene, op, kept) == (parent[place], operations_of(parent)[place], owners[op] == chosen)
        assert sorted(origin.op for origin in child.origins) == list(range(shop.size))


def test_a_mutation_can_change_what_genes_between_the_two_stand_for():
    mutant = mutant_of([1, 2, 1, 2], 0, 3)
    assert (mutant.genes, mutant.changed) == ([2, 2, 1, 1], [0, 1, 2, 3])


def test_the_solvers_mutation_reaches_every_place():
    assert {place for seed in range(100) for place in random_swap(EXAMPLE, seed)} == set(range(12))
