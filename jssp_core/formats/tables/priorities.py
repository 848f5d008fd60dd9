"""How a priority becomes a weight."""

import math
import re
from functools import partial

from jssp_core.formats.cells.numbers import is_number
from jssp_core.formats.cells.sheet import Cell, is_nothing, key_of, keys_of, quoted, require_value, text_of, words_of
from jssp_core.formats.reading import CellError, Reading, listed
from jssp_core.formats.safe_csv import exact
from jssp_core.formats.tables import synonyms
from jssp_core.formats.tables.table import Column, Table
from jssp_core.model.notes import DUE_DATES

_WORDS = {word: weight for weight, words in synonyms.PRIORITY_WORDS.items() for word in keys_of(words)}
_WORDS |= dict.fromkeys(keys_of(synonyms.YES_WORDS) - {"1"}, 5.0) | dict.fromkeys(keys_of(synonyms.NO_WORDS), 1.0)
_CLASSES = {"a": 5.0, "b": 3.0, "c": 1.0}
_FLAGS = keys_of("urgent, is urgent, rush, rush order, important, eilauftrag, urgente, acil, 加急")


class Priorities:
    """The weights of one column."""

    def __init__(self, table: Table, column: Column) -> None:
        self.table, self.column, self.reading = table, column, table.reading
        self.reading.questions.add("priority")
        self.by_rank = self.reading.choices.priority == "rank"
        cells = {cell for cell in table.cells(column) if not is_nothing(cell)}
        keys = {key_of(text_of(cell)) for cell in cells}
        flags = {"0": 1.0, "1": 5.0} if column.meaning.stem in _FLAGS and keys <= {"0", "1"} else {}
        self.words = _WORDS | (_CLASSES if keys <= set(_CLASSES) else {}) | flags | _chosen_words(self.reading)
        ranks = [rank for cell in cells if (rank := _rank(cell)) is not None]
        self.last_rank = max(ranks, default=0.0)
        self._note(cells)

    def weight(self, cell: Cell) -> float:
        if (worded := self._worded(cell)) is not None:
            return worded
        if self.by_rank and (rank := _rank(cell)) is not None:
            return self.last_rank + 1 - rank
        require_value(cell)
        if isinstance(cell, str) and cell[0].isalpha():
            raise CellError(
                f"the priority {quoted(cell)} is not known. Use a number or normal, high, urgent; or give each word "
                "its weight (--priority gold=5,silver=2)."
            )
        return self.table.numbers.number(cell, "weight")

    def _worded(self, cell: Cell) -> float | None:
        text = text_of(cell)
        if is_number(cell):
            return self.words.get(text)
        letters = "".join(word for word in words_of(text) if not word.isdigit() and word != "priority")
        return self.words.get(key_of(text), None if self.by_rank and _rank(cell) else self.words.get(letters))

    def _note(self, cells: set[Cell]) -> None:
        title, assume = self.column.title, partial(self.table.assume, column=self.column, topics=[DUE_DATES])
        worded = sorted((weight, text_of(cell)) for cell in cells if (weight := self._worded(cell)) is not None)
        if worded:
            pairs = listed(f"{text} = {exact(weight)}" for weight, text in worded)
            assume(f"'{title}' became weights: {pairs} (--priority).")
        if len(worded) < len(cells) and self.by_rank:
            assume(f"'{title}' is a rank: 1 weighs {exact(self.last_rank)}, and the last rank weighs 1.")
        elif len(worded) < len(cells) and "weight" not in self.column.meaning.stem:
            assume(f"'{title}' is the weight: a larger number matters more (--priority rank).")


def _rank(cell: Cell) -> float | None:
    """The 2 in 2, P2 and "2 - normal"."""
    if re.fullmatch(r"[0-9]{1,9}[.,][0-9]+", text_of(cell)):
        return float(text_of(cell).replace(",", "."))
    digits = [word for word in words_of(text_of(cell)) if word.isdigit()]
    return float(digits[0]) if digits and len(digits[0]) < 10 and not text_of(cell).startswith("-") else None


def _chosen_words(reading: Reading) -> dict[str, float]:
    choice = reading.choices.priority
    if choice in ("", "weight", "rank"):
        return {}
    try:
        words = {key_of(word): float(weight) for word, weight in (pair.split("=") for pair in choice.split(","))}
        if all(0 <= weight < math.inf for weight in words.values()):
            return words
    except ValueError:
        pass
    raise reading.refusal("priority", f"priority must be weight, rank, or words like gold=5,silver=2; not '{choice}'.")
