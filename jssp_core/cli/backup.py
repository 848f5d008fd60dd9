"""`jssp backup`: a copy of every workspace."""

from pathlib import Path

import click


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--data", type=click.Path(file_okay=False, path_type=Path), help="The folder given to `jssp app`.")
def backup(file: Path, data: Path | None) -> None:
    """Copy all workspaces to a new FILE. The server may be running."""
    from jssp_core.store.database import back_up, data_folder

    back_up(data or data_folder(), file)
    click.echo(f"Wrote {file}.", err=True)
