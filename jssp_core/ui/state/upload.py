"""Files that a visitor has uploaded or pasted, with the corrections made to their reading."""

from dataclasses import dataclass, field
from typing import Any

from jssp_core.formats.common.reading import Choices, Reading
from jssp_core.formats.reader import File
from jssp_core.model import InputError, Instance
from jssp_core.shops.reading import read_files
from jssp_core.ui.state.server import visitor


@dataclass
class Upload:
    """`questions` gathers over readings, so that a control stays while an earlier fault hides its cause."""

    files: list[File] = field(default_factory=list)
    choices: dict[str, Any] = field(default_factory=dict)
    questions: set[str] = field(default_factory=set)
    reading: Reading | None = None
    shop: Instance | None = None
    error: str = ""
    in_preview: bool = False
    previews_closed: int = 0

    def open(self, files: list[File]) -> None:
        self.files, self.choices, self.questions = files, {}, set()
        self.reading, self.shop, self.in_preview = None, None, bool(files)

    def close_preview(self) -> None:
        self.previews_closed += self.in_preview
        self.in_preview = False

    def choose(self, name: str, value: Any) -> None:
        self.choices[name], self.reading = value, None

    def read(self) -> Reading:
        if (reading := self.reading) is None:
            reading = Reading(Choices(**{name: value for name, value in self.choices.items() if value}))
            try:
                self.shop, self.error = read_files(self.files, reading), ""
            except InputError as error:
                self.shop, self.error = None, str(error)
            self.questions |= reading.questions
            self.reading = reading
        return reading


def upload() -> Upload:
    return visitor().held("shop.upload", lambda _: Upload())
