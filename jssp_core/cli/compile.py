"""`jssp compile`: every kernel, ahead of its first use."""

import click


@click.command("compile")
def compile_kernels() -> None:
    """Compile every solver now, so that nobody waits at a first click. Once for each computer and release."""
    from jssp_core.background.precompiling import STEPS, compile_all

    for step, title in enumerate(compile_all(), 1):
        click.echo(f"[{step}/{len(STEPS)}] Compiling {title}", err=True)
    click.echo("Everything is compiled.", err=True)
