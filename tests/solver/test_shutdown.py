import subprocess
import sys

import pytest

from matrixapp.study.format.files import write_study
from tests.support.studies import portfolio

pytestmark = pytest.mark.slow

# Ctrl-C comes while HiGHS is at work, and Python is slow to shut down, as it is in a large program.
SCRIPT = """
import _thread, signal, sys, threading, time
import stratmatrix
from solver.exact import Attempt
from solver.methods import auto

class Lingering:
    def __del__(self, sleep=time.sleep):
        sleep(1)

def bounded(self, bound, usual=Attempt.bounded, first=threading.Lock()):
    if first.acquire(blocking=False):
        _thread.interrupt_main()
        time.sleep(0.3)
    usual(self, bound)

signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job ignores it
auto.TICKS, auto.grouped = 0, lambda _: None  # so that it comes to HiGHS
Attempt.bounded, sys.lingering = bounded, Lingering()
try:
    stratmatrix.solve(stratmatrix.load(sys.argv[1]), method=sys.argv[2], time_limit=600)
except KeyboardInterrupt:
    sys.exit(7)
"""


@pytest.mark.parametrize(("objects", "method"), [(2000, "ilp"), (200, "auto")])
def test_an_interrupted_caller_exits_with_its_own_code(tmp_path, objects, method):
    (file := tmp_path / "study.json").write_bytes(write_study(portfolio(objects, groups=10)))
    done = subprocess.run([sys.executable, "-c", SCRIPT, file, method], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (7, "")
