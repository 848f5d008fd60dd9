"""`jssp generate`: a random shop."""

from functools import cached_property
from pathlib import Path
from typing import Any

import click

from jssp_core.cli.reading import print_notes


class _RecipeCommand(click.Command):
    """Takes its flags from the recipe's declarations. They are read at first use, so other commands start quickly."""

    @cached_property
    def _recipe_options(self) -> list[click.Parameter]:
        from jssp_core.runtime.settings import spelt
        from jssp_core.shops.recipe import Recipe

        def option(name: str, help: str, kind: type) -> click.Option:
            flag = [f"--{name.replace('_', '-')}"]
            if kind is bool:
                return click.Option(flag, is_flag=True, help=help)
            return click.Option(flag, type=kind, help=f"{help}  [default: {spelt(getattr(Recipe(), name))}]")

        return [option(each.name, each.help, each.kind) for each in Recipe.declared().values()]

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        return [*self._recipe_options, *super().get_params(ctx)]


@click.command(cls=_RecipeCommand)
@click.option("--due-rule", type=click.Choice(["paper", "singer-pinedo"]), default="paper", show_default=True)
@click.option("--out", type=click.Path(path_type=Path), help=".csv, .xlsx, .json or .txt.  [default: print CSV]")
def generate(out: Path | None, due_rule: str, **recipe: Any) -> None:
    """Make a random shop by the paper's recipe, or a realistic one."""
    from jssp_core.formats.writing.shop_files import losses, shop_bytes, write_shop
    from jssp_core.model.wording import counted
    from jssp_core.shops import generator
    from jssp_core.shops.due_rules import apply_due_rule

    settings = generator.Recipe(**{name: value for name, value in recipe.items() if value is not None})
    shop = generator.generate(**dict(settings))
    if due_rule != "paper":
        shop = apply_due_rule(shop, due_rule, settings.factor)
    if out is None:
        click.echo(shop_bytes(shop, ".csv"), nl=False)
        print_notes(losses(shop, ".csv"))
    else:
        print_notes(write_shop(shop, out))
        size = f"{counted(len(shop.jobs), 'job')} on {counted(len(shop.machines), 'machine')}"
        click.echo(f"Wrote {size} to {out}.", err=True)
