"""A file that takes a study's runs as they finish, and from which the study can be taken up again."""

import csv
import io
import json
import math
from pathlib import Path
from typing import Any

from jssp_core.formats.common.sheet import unguarded
from jssp_core.formats.writing.spreadsheets import csv_bytes
from jssp_core.model import OBJECTIVES, InputError
from jssp_core.study.design import Trial
from jssp_core.study.records import COLUMNS, Record, Study

VERSION = 1
# The key stands for all that decides a run, so a file is never continued with other shops or another budget.
_HEADER = (*COLUMNS, "key")


class RunFile:
    """Opening it adds the runs that it already holds to the study. A file of anything else is left untouched."""

    def __init__(self, path: Path, study: Study) -> None:
        self._path, self._study, self._is_json = path, study, path.suffix.lower() == ".json"
        if path.suffix.lower() not in (".csv", ".json"):
            raise InputError(f"Cannot write {path}: its name must end in .csv or .json.")
        try:
            for row in self._rows_in(path.read_bytes() if path.exists() else b""):
                study.add(self._record_in(row))
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}.") from None
        except (ValueError, LookupError, TypeError, AttributeError, csv.Error):
            raise InputError(
                f"{path} holds something other than runs of this study, and was left untouched. "
                "Repeat the command that wrote it, or choose another name."
            ) from None
        self._entries = [self._entry(record) for record in study.records]
        self._write_all()

    def add(self, record: Record) -> None:
        self._entries.append(self._entry(record))
        if self._is_json:
            self._write_all()
        else:
            self._write(self._path, "ab", self._entries[-1])

    def finish(self, statistics: dict[str, Any]) -> None:
        """Puts the runs in order. JSON gets the statistics too."""
        self._entries = [self._entry(record) for record in self._study.records]
        self._write_all(statistics)

    def _rows_in(self, content: bytes) -> list[dict[str, Any]]:
        text = content.decode("utf-8-sig")
        if not text.strip():
            return []
        if self._is_json:
            document = json.loads(text)
            if document["version"] != VERSION:
                raise ValueError(document["version"])
            return list(document["runs"])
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
        if self._is_json:
            parts = (VERSION, b",\n".join(self._entries), json.dumps(statistics).encode())
            content = b'{"version": %d, "runs": [\n%b\n], "statistics": %b}\n' % parts
        else:
            content = csv_bytes(_HEADER, []) + b"".join(self._entries)
        # Through a second file, so that a crash leaves either the old content or the new.
        self._write(self._path.with_name(f".{self._path.name}.part"), "wb", content)

    def _write(self, path: Path, mode: str, content: bytes) -> None:
        try:
            with path.open(mode) as file:
                file.write(content)
            if path != self._path:
                path.replace(self._path)
        except OSError as error:
            raise InputError(f"Cannot write {self._path}: {error.strerror}.") from None
