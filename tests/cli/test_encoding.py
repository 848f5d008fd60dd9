"""Output that is redirected on Windows has a code page."""

import pytest
from click.testing import CliRunner

from jssp_core.cli import main


@pytest.mark.parametrize(
    "arguments",
    ["show", "solve --algorithm edd", "decode --genes 1,1", "compare --algorithms edd,spt --runs 2", "decode --help"],
)
def test_what_the_code_page_lacks_is_spelt_out(tmp_path, arguments):
    (path := tmp_path / "Işık.csv").write_text("job,machine,duration,due\nŞaft,Saw,1,1\nŞaft,Mill,2,1\n", "utf-8")
    result = CliRunner(charset="cp437" if "help" in arguments else "cp1252").invoke(
        main, [*arguments.split(), str(path)]
    )
    assert result.exit_code == 0, result.exception
    assert "..." in result.stdout if "help" in arguments else "\\u015" in result.stdout
