"""`jssp generate`: a random shop."""

from pathlib import Path
from typing import Any

import click

from jssp_core.cli.reading import print_notes


@click.command()
@click.option("--jobs", type=int, help="[default: 50]")
@click.option("--machines", type=int, help="[default: 10]")
@click.option("--factor", type=float, help="A job is due at this multiple of its work.  [default: 1.3]")
@click.option("--seed", type=int, help="[default: 0]")
@click.option("--min-duration", type=int, help="[default: 5]")
@click.option("--max-duration", type=int, help="[default: 100]")
@click.option("--important-share", type=float, help="The share of jobs with the higher weight.  [default: 0.25]")
@click.option("--important-weight", type=float, help="The other jobs weigh 1.  [default: 5]")
@click.option("--due-rule", type=click.Choice(["paper", "singer-pinedo"]), default="paper", show_default=True)
@click.option("--out", type=click.Path(path_type=Path), help=".csv, .xlsx, .json or .txt.  [default: print CSV]")
def generate(out: Path | None, due_rule: str, **recipe: Any) -> None:
    """Make a random shop by the paper's recipe."""
    from jssp_core.formats.writing.shop_files import shop_bytes, write_shop
    from jssp_core.model.wording import counted
    from jssp_core.shops import generator
    from jssp_core.shops.due_rules import apply_due_rule

    settings = generator.Recipe(**{name: value for name, value in recipe.items() if value is not None})
    shop = generator.generate(**dict(settings))
    if due_rule != "paper":
        shop = apply_due_rule(shop, due_rule, settings.factor)
    if out is None:
        click.echo(shop_bytes(shop, ".csv"), nl=False)
    else:
        print_notes(write_shop(shop, out))
        size = f"{counted(len(shop.jobs), 'job')} on {counted(len(shop.machines), 'machine')}"
        click.echo(f"Wrote {size} to {out}.", err=True)
