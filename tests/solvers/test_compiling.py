import subprocess
import sys

# In a process of its own, so that no other test has loaded a kernel.
UNCOMPILED = """
import gc
from click.testing import CliRunner
from numba.core.dispatcher import Dispatcher
import jssp_core as jssp
from jssp_core.cli import main
from jssp_core.runtime.kernel import compiled_marker

def signatures():
    return {each.py_func: len(each.signatures) for each in gc.get_objects() if isinstance(each, Dispatcher)}

done = CliRunner().invoke(main, ["compile"])
assert done.exit_code == 0 and "Compiling Auto" in done.output and compiled_marker().exists(), done.output
before = signatures()
shop = jssp.generate(6, 4)
for algorithm in "sga+neh=true+local_search=true", "gls", "hea", "atc":
    jssp.solve(shop, algorithm, generations=1, objective="late_jobs")
jssp.solve(shop, time_limit=0.1)
assert signatures() == before, "a run needed a kernel that was not compiled ahead"
"""


def test_after_the_command_no_run_compiles_anything():
    subprocess.run([sys.executable, "-c", UNCOMPILED], check=True, timeout=800)
