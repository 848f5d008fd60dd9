"""`jssp decode`: one chromosome's schedule."""

from pathlib import Path
from typing import Any

import click

from jssp_core.cli.output import print_json, print_objectives, print_operations, schedule_json
from jssp_core.cli.reading import read_shop, reading_options


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--genes", required=True, help='Job numbers from 1, one for each operation: "2 4 3 …".')
@click.option("--decoder", default="mlt", show_default=True, help="semi-active, active, mlt or mlt-arrived.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@reading_options
def decode(files: tuple[Path, ...], genes: str, decoder: str, as_json: bool, reading: dict[str, Any]) -> None:
    """Turn a chromosome into a schedule. Several files are the linked tables of one shop."""
    from jssp_core.genetic.decoders import decode_and_recombine

    schedule, order = decode_and_recombine(read_shop(files, reading), genes, decoder)
    if as_json:
        print_json(schedule_json(schedule) | {"genes": order})
        return
    print_operations(schedule)
    print_objectives(schedule, "twt")
    click.echo(f"Order of booking: {' '.join(map(str, order))}")
