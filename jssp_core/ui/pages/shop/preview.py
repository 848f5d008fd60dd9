"""What was understood from an upload, before it becomes the current shop."""

import streamlit as st

from jssp_core.background import Ending
from jssp_core.formats.writing.summary import due_text, release_text, route_text, size_text
from jssp_core.model import Instance
from jssp_core.model.wording import listed, number, shortened
from jssp_core.ui.pages.shop.corrections import column_mapping, corrections
from jssp_core.ui.state.server import visitor
from jssp_core.ui.state.upload import Upload
from jssp_core.ui.widgets.progress import SHORT_WORK_SECONDS, follow
from jssp_core.ui.widgets.text import plain, show_error, show_notes, show_warnings, without_flags

_JOBS_SHOWN, _STEPS_SHOWN = 1_000, 15
_SHORT_MESSAGE_LINES = 5


def show_preview(upload: Upload) -> None:
    if (work := upload.read()) and not work.wait(SHORT_WORK_SECONDS):
        follow(work, f"**{_names(upload)}**", stop=upload.runner)
        return
    if (reading := upload.reading) is None:  # Another tab has just changed a correction.
        st.rerun()
    _heading(upload)
    understood, controls = st.columns([3, 1], gap="medium")
    with controls:
        corrections(upload, reading)
    with understood:
        if shop := upload.shop:
            show_warnings(shop.notes)
            _jobs_table(shop)
        else:
            with st.container(
                height=220 if upload.runner.problem.count("\n") > _SHORT_MESSAGE_LINES else "content", border=False
            ):
                show_error(without_flags(upload.runner.problem))
            if (last := upload.runner.last) and last.ending is Ending.STOP:
                st.button("Read again", on_click=upload.forget_reading)
        column_mapping(upload, reading)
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


def _jobs_table(shop: Instance) -> None:
    rows = [
        {
            "Job": f"{job.name} ({job.label})" if job.label else job.name,
            "Release": release_text(job),
            "Due": due_text(job),
            "Weight": number(job.weight),
            "Route (durations)": route_text(job, _STEPS_SHOWN),
        }
        for job in shop.jobs[:_JOBS_SHOWN]
    ]
    st.dataframe(rows, hide_index=True, height=min(38 + 35 * len(rows), 248))
    if len(shop.jobs) > _JOBS_SHOWN:
        st.caption(f"The first {number(_JOBS_SHOWN)} jobs.")
