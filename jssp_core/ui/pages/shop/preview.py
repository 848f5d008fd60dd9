"""What was understood from an upload, and the controls that correct it. Each shows only where it matters."""

from collections.abc import Callable, Mapping
from datetime import datetime, time
from typing import Any

import pandas as pd
import streamlit as st

from jssp_core.background import Ending
from jssp_core.formats.common.reading import OPTIONS, ROLES, ColumnPreview, Reading, TablePreview
from jssp_core.formats.common.sheet import letter
from jssp_core.formats.writing.summary import due_text, other_tables, release_text, route_text, size_text
from jssp_core.model import Instance
from jssp_core.model.wording import listed, number, plural, shortened
from jssp_core.ui.pages.shop.features import show_features, show_machines
from jssp_core.ui.state.server import visitor
from jssp_core.ui.state.upload import Upload
from jssp_core.ui.widgets.progress import SHORT_WORK_SECONDS, follow
from jssp_core.ui.widgets.text import plain, show_error, show_notes, show_warnings, without_flags

_JOBS_SHOWN, _STEPS_SHOWN = 1_000, 15
_SHORT_MESSAGE_LINES = 5
_TABLE_HEIGHT = 248
_AUTOMATIC = {"": "As found"}
_QUESTIONS: dict[str, tuple[str, dict[str, str], str]] = {
    "date_order": (
        "01/02/2026 is",
        _AUTOMATIC | {"day-first": "1 February (day first)", "month-first": "2 January (month first)"},
        "The order of day and month in the file's dates.",
    ),
    "decimal": (
        "Decimal mark",
        _AUTOMATIC | {"point": "Point: 1,250.5", "comma": "Comma: 1.250,5"},
        "Tells a thousand from one.",
    ),
    "unit": (
        "Durations are in",
        _AUTOMATIC | {unit: plural(unit).capitalize() for unit in OPTIONS["unit"]},
        "The unit of the file's durations.",
    ),
    "times_by": (
        "Times are listed",
        _AUTOMATIC | {"step": "By step", "machine": "By machine"},
        "Whether a row's second time is that of the job's second step, or that on machine 2.",
    ),
    "alternatives": (
        "Among alternative machines",
        {"": "The solver chooses", "balanced": "Fix the least loaded", "fastest": "Fix the fastest"},
        "A machine that is fixed here is the step's only one from then on.",
    ),
    "encoding": (
        "Alphabet",
        _AUTOMATIC
        | {"cp1252": "Western", "cp1250": "Central European", "cp1254": "Turkish", "cp1251": "Cyrillic"}
        | {"gb18030": "Chinese, simplified", "big5": "Chinese, traditional", "cp932": "Japanese", "cp850": "DOS"},
        "Change it if names show the wrong letters.",
    ),
}
_MANY_COLUMNS = {
    "machine",
    "duration",
    "unit_time",
    "setup",
    "route",
    "machine_time",
    "alternative",
    "wait",
    "hours",
    "from",
    "to",
    "until",
    "status",
    "ignore",
}
_ACROSS, _MOST_COLUMNS, _MOST_TABLES = 4, 80, 12


def show_preview(upload: Upload) -> None:
    if (work := upload.read()) and not work.wait(SHORT_WORK_SECONDS):
        follow(work, f"**{_names(upload)}**", stop=upload.runner)
        return
    if (reading := upload.reading) is None:  # Another tab has just changed a correction.
        st.rerun()
    _heading(upload)
    understood, controls = st.columns([3, 1], gap="medium")
    with controls:
        _corrections(upload, reading)
    with understood:
        if shop := upload.shop:
            show_warnings(shop.notes)
            show_features(shop)
            _tables(shop)
        else:
            with st.container(
                height=220 if upload.runner.problem.count("\n") > _SHORT_MESSAGE_LINES else "content", border=False
            ):
                show_error(without_flags(upload.runner.problem))
            if (last := upload.runner.last) and last.ending is Ending.STOP:
                st.button("Read again", on_click=upload.forget_reading)
        _column_mapping(upload, reading)
        if shop:
            st.markdown("**What was assumed**")
            show_notes(shop.notes)


def _names(upload: Upload) -> str:
    return plain(listed((shortened(file.name) for file in upload.files), 3))


def _heading(upload: Upload) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        state = size_text(upload.shop) if upload.shop else "Cannot be used yet. Your current shop stays."
        st.markdown(f"#### Preview of {_names(upload)}\n{state}", anchors=False, width="stretch")
        use = st.button("Use this shop", type="primary", disabled=upload.shop is None)
        if use and upload.shop:
            visitor().use_shop(upload.shop)
        if st.button("Cancel") or use:
            upload.close_preview()
            st.rerun()


def _tables(shop: Instance) -> None:
    if shop.is_plain:
        _jobs_table(shop)
        return
    others = {title: rows for title, rows in other_tables(shop).items() if title != "Machines"}
    jobs, machines, *tabs = st.tabs(["Jobs", "Machines", *others])
    with jobs:
        _jobs_table(shop)
    with machines:
        show_machines(shop, _TABLE_HEIGHT)
    for tab, (header, *rows) in zip(tabs, others.values(), strict=True):
        height = min(38 + 35 * len(rows), _TABLE_HEIGHT)
        tab.dataframe(pd.DataFrame(rows, columns=header), hide_index=True, height=height)


def _jobs_table(shop: Instance) -> None:
    rows = [
        {
            "Job": f"{job.name} ({job.label})" if job.label else job.name,
            "Release": release_text(job),
            "Due": due_text(job),
            "Weight": number(job.weight),
            "Route (durations)": route_text(job, _STEPS_SHOWN, shop),
        }
        for job in shop.jobs[:_JOBS_SHOWN]
    ]
    st.dataframe(rows, hide_index=True, height=min(38 + 35 * len(rows), _TABLE_HEIGHT))
    if len(shop.jobs) > _JOBS_SHOWN:
        st.caption(f"The first {number(_JOBS_SHOWN)} jobs.")


def _corrections(upload: Upload, reading: Reading) -> None:
    st.markdown("**Corrections**")
    if "plan_start" in upload.questions:
        _plan_start(upload)
    if len(reading.sheets) > 1:
        sheets = _AUTOMATIC | {name: name for name in reading.sheets}
        _select(upload, "sheet", "Operations are in", sheets, "The sheet or file that has machines and times.")
    if len(reading.shops) > 1:
        shops = {str(place + 1) if place else "": name for place, name in enumerate(reading.shops[:2_000])}
        _select(upload, "pick", "Shop in the file", shops, "The file holds several shops.")
    for name, question in _QUESTIONS.items():
        if name == "unit" or name in upload.questions:
            _select(upload, name, *question)
    if "priority" in upload.questions:
        _priority(upload)


def _bound(key: str, value: Any, changed: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments for a widget whose value lives in the upload, which outlasts the tab."""
    key = f"shop-correction-{key}"
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: changed(st.session_state[key])}


def _select(upload: Upload, name: str, label: str, options: Mapping[str, str], help: str) -> None:
    current = upload.choices.get(name, "")
    binding = _bound(name, current if current in options else "", lambda value: upload.choose(name, value))
    st.selectbox(label, list(options), format_func=options.__getitem__, help=help, **binding)


def _plan_start(upload: Upload) -> None:
    start = upload.shop.calendar.start if upload.shop and upload.shop.calendar else upload.choices.get("plan_start")

    def changed(day: Any) -> None:
        upload.choose("plan_start", day and datetime.combine(day, start.time() if start else time()))

    st.date_input(
        "The plan starts on",
        min_value=datetime(1950, 1, 1),
        max_value=datetime(2999, 1, 1),
        format="YYYY-MM-DD",
        help="Nothing is planned before it. Set the hour and your working hours once the shop is in use.",
        **_bound("plan_start", start and start.date(), changed),
    )


def _priority(upload: Upload) -> None:
    ways = {"": "Larger matters more", "rank": "1 matters most"}
    _select(upload, "priority", "Priority numbers", ways, "How the file's priorities become weights.")
    words = upload.choices.get("priority", "")
    st.text_input(
        "Weights of priority words",
        placeholder="normal=1, high=3, urgent=5",
        help="For your own words, or other weights.",
        **_bound("words", "" if words in ways else words, lambda text: upload.choose("priority", text.strip())),
    )


def _column_mapping(upload: Upload, reading: Reading) -> None:
    if not reading.tables:
        return
    if upload.shop is None and "columns" in reading.questions:
        upload.questions.add("mapping")
    with st.expander("What each column means", expanded="mapping" in upload.questions):
        names = [plain(shortened(table.name)) for table in reading.tables[:_MOST_TABLES]]
        tabs = st.tabs(names) if len(names) > 1 else [st.container()]
        for count, (tab, table) in enumerate(zip(tabs, reading.tables, strict=False)):
            columns = table.columns[:_MOST_COLUMNS]
            for first in range(0, len(columns), _ACROSS):
                for place, column in zip(tab.columns(_ACROSS), columns[first : first + _ACROSS], strict=False):
                    with place:
                        _role_input(upload, table, column, f"{count}-{column.at}")


def _role_input(upload: Upload, table: TablePreview, column: ColumnPreview, key: str) -> None:
    def changed(role: str) -> None:
        rivals = [] if role in _MANY_COLUMNS else [other for other in table.columns if other.role == role]
        roles = {_name(table, rival): "ignore" for rival in rivals} | {_name(table, column): role}
        upload.choose("columns", upload.choices.get("columns", {}) | roles)

    binding = _bound(f"role-{key}", column.role or "ignore", changed)
    st.selectbox(plain(shortened(column.title)), list(ROLES), format_func=ROLES.__getitem__, **binding)
    st.caption(plain(shortened(" · ".join(column.examples))) or "Empty")


def _name(table: TablePreview, column: ColumnPreview) -> str:
    return f"{table.name}!#{letter(column.at)}"
