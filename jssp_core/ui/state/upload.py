"""Files that a visitor has uploaded or pasted, with the corrections made to their reading."""

from typing import Any

from jssp_core.background import Ending, Interrupted, Progress, Runner, Work
from jssp_core.formats.common.reading import Choices, Reading, ReadingStopped
from jssp_core.formats.reader import File
from jssp_core.model import InputError, Instance
from jssp_core.shops.reading import read_files
from jssp_core.ui.state.server import visitor
from jssp_core.ui.state.visitor import Visitor


class Upload:
    """`reading` is None until the files have been read. If they gave no `shop`, the runner's `problem` says why.

    `questions` gathers over readings, so that a control stays while an earlier fault hides its cause.
    """

    def __init__(self, owner: Visitor) -> None:
        self.runner: Runner[Work] = owner.runner()
        self.previews_closed = 0
        self.open([])

    def open(self, files: list[File]) -> None:
        with self.runner.lock:
            self.forget_reading()
            self.files, self.in_preview = files, bool(files)
            self.choices: dict[str, Any] = {}
            self.questions: set[str] = set()

    def close_preview(self) -> None:
        self.runner.cancel()
        self.previews_closed += self.in_preview
        self.in_preview = False

    def choose(self, name: str, value: Any) -> None:
        with self.runner.lock:
            self.forget_reading()
            self.choices[name] = value

    def forget_reading(self) -> None:
        self.runner.cancel()
        self.reading: Reading | None = None
        self.shop: Instance | None = None

    def read(self) -> Work | None:
        """Starts reading, unless that is done or under way. Returns the work that is under way."""
        with self.runner.lock:
            if not self.runner.current and self.reading is None:
                self.runner.start(_ReadingFiles(self))
            return self.runner.current


class _ReadingFiles(Work):
    title = "Reading"

    def __init__(self, upload: Upload) -> None:
        super().__init__()
        self._upload, self._progress = upload, Progress()

    def perform(self) -> None:
        upload, reading = self._upload, Reading()
        try:
            choices = Choices(**{name: value for name, value in upload.choices.items() if value})
            reading = Reading(choices, on_progress=self._report)
            upload.shop = read_files(upload.files, reading)
        except ReadingStopped:
            raise InputError("Reading was stopped.") if self.ending is Ending.STOP else Interrupted from None
        finally:
            if upload.shop or self.ending is not Ending.CANCEL:
                upload.questions |= reading.questions
                upload.reading = reading

    def progress(self) -> Progress:
        return self._progress

    def _report(self, stage: str, share: float) -> bool:
        self._progress = Progress(share, stage)
        return self.halt.is_set()


def upload() -> Upload:
    """The present visitor's."""
    return visitor().held("shop.upload", Upload)
