"""A file that takes a study's runs as they finish, and from which the study can be taken up again."""

import csv
import io
import json
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jssp_core.formats.common.sheet import unguarded
from jssp_core.formats.writing.spreadsheets import csv_bytes
from jssp_core.model import OBJECTIVES, InputError
from jssp_core.model.documents import opened, stamped
from jssp_core.study.design import Trial
from jssp_core.study.records import COLUMNS, Record, Study

# The key stands for all that decides a run, so a file is never continued with other shops or another budget.
_HEADER = (*COLUMNS, "key")
# A JSON file is whole after every run: the next run is written over this ending, and followed by it.
_OPEN_ENDING = b'\n], "statistics": null}\n'


class RunFile:
    """A .csv or .json file of runs. Opening it adds the runs that it already holds to `study`.

    Raises:
        InputError: The file cannot be read or written, or holds anything else. It is then left untouched.
    """

    def __init__(self, path: Path, study: Study) -> None:
        self._path, self._study, self._is_json = path, study, path.suffix.lower() == ".json"
        if path.suffix.lower() not in (".csv", ".json"):
            raise InputError(f"Cannot write {path}: its name must end in .csv or .json.")
        try:
            for row in self._rows_in(path.read_bytes() if path.exists() else b""):
                study.add(self._record_in(row))
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}.") from None
        except InputError as error:
            raise InputError(f"{path} cannot be continued, and was left untouched. {error}") from None
        except (ValueError, LookupError, TypeError, AttributeError, csv.Error):
            raise InputError(
                f"{path} holds something other than runs of this study, and was left untouched. "
                "Repeat the command that wrote it, or choose another name."
            ) from None
        self._write_all()

    def add(self, record: Record) -> None:
        """Appends a finished run, without writing the earlier ones again."""
        ending = _OPEN_ENDING if self._is_json else b""
        separator = b",\n" if self._is_json and self._count else b""
        with self._writing(), self._path.open("r+b") as file:
            file.seek(-len(ending), io.SEEK_END)
            file.write(separator + self._entry(record) + ending)
        self._count += 1

    def finish(self, statistics: dict[str, Any]) -> None:
        """Puts the runs in order. JSON gets the statistics too."""
        self._write_all(statistics)

    def _rows_in(self, content: bytes) -> list[dict[str, Any]]:
        text = content.decode("utf-8-sig")
        if not text.strip():
            return []
        if self._is_json:
            document = _whole_json(text)
            if not isinstance(document["runs"], list):
                raise TypeError(document["runs"])
            return opened("run-file", document)["runs"]
        header, *lines = filter(None, csv.reader(io.StringIO(text, newline="")))
        if tuple(header) != _HEADER:
            raise ValueError(header)
        if lines and not text.endswith("\n"):  # The process was killed in the middle of this line.
            lines.pop()
        return [dict(zip(header, map(unguarded, line), strict=True)) for line in lines]

    def _record_in(self, row: dict[str, Any]) -> Record:
        design = self._study.design
        shop, variant = design.shop_names.index(row["instance"]), design.algorithms.index(row["algorithm"])
        trial, values = Trial(shop, variant, int(row["seed"])), {name: float(row[name]) for name in OBJECTIVES}
        ours = trial.seed in design.seeds and row["key"] == design.request(trial).key
        if not ours or not all(map(math.isfinite, values.values())):
            raise ValueError(row)
        return Record(trial, values, float(row["seconds"]), int(row["generations"]), int(row["evaluations"]))

    def _entry(self, record: Record) -> bytes:
        row = self._study.row(record) | {"key": self._study.design.request(record.trial).key}
        return json.dumps(row).encode() if self._is_json else csv_bytes(row.values(), [])

    def _write_all(self, statistics: dict[str, Any] | None = None) -> None:
        entries = [self._entry(record) for record in self._study.records]
        if self._is_json:
            parts = (stamped("run-file", {})["version"], b",\n".join(entries), json.dumps(statistics).encode())
            content = b'{"version": %d, "runs": [\n%b\n], "statistics": %b}\n' % parts
        else:
            content = csv_bytes(_HEADER, []) + b"".join(entries)
        # Through a second file, so that a crash leaves either the old content or the new.
        draft = self._path.with_name(f".{self._path.name}.part")
        with self._writing():
            draft.write_bytes(content)
            draft.replace(self._path)
        self._count = len(entries)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"Cannot write {self._path}: {error.strerror}.") from None


def _whole_json(text: str) -> Any:
    """A file of ours that a crash or a full disk cut short opens with the runs, one to a line, that are whole."""
    try:
        return json.loads(text)
    except json.JSONDecodeError:
        opening, *lines = text.splitlines()
        runs = [line.removesuffix(",") for line in lines if line.startswith('{"instance"')]
        if not opening.endswith('"runs": [') or text.endswith("}\n") or len(runs) < len(lines) - 2:
            raise
        if runs and not re.search(r'"key": "\w+"}$', runs[-1]):
            runs.pop()
        return json.loads(f"{opening}{','.join(runs)}]}}")
