import os
import subprocess
import sys

import pytest

CHECK = """
from atoll.verifying.fingerprints import changed_cases, subjects
from atoll.store.revisions import ALGORITHMS, recorded_fingerprints

for kind, name in subjects():
    cases = [case for case in recorded_fingerprints(kind, name) if not case.endswith((": 100", ": 500"))]
    print(name, changed_cases(kind, name, ["defaults", "constraints"] if kind == ALGORITHMS else cases))
"""


@pytest.mark.processors
def test_code_for_the_plainest_processor_gives_the_recorded_bits():
    """On x86 that has neither wide vectors nor a fused multiply-add."""
    plainest = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    done = subprocess.run([sys.executable, "-c", CHECK], env=plainest, check=True, capture_output=True, text=True)
    assert "gpvajde []" in done.stdout
    assert [line for line in done.stdout.splitlines() if not line.endswith(" []")] == []
