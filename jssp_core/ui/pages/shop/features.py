"""A shop's machines and features, for its summary and for the preview of an upload."""

import streamlit as st

from jssp_core.model import Instance
from jssp_core.shops.overview import feature_lines, machine_rows
from jssp_core.ui.widgets.text import plain


def show_features(shop: Instance) -> None:
    if lines := [f"**{title}**: {plain(line)}" for title, line in feature_lines(shop).items()]:
        half = (len(lines) + 1) // 2
        for column, own in zip(st.columns(2), (lines[:half], lines[half:]), strict=True):
            column.markdown("  \n".join(own))


def show_machines(shop: Instance, most_height: int = 460) -> None:
    rows = machine_rows(shop)
    # A table that is first drawn in a hidden tab cannot measure its text.
    widths = {"Count": st.column_config.Column(width=80), "Changeover time": st.column_config.Column(width=130)}
    height = min(38 + 30 * len(rows), most_height)
    st.dataframe(rows, hide_index=True, row_height=30, height=height, column_config=widths)
