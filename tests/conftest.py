import os
import shutil

import pytest

# The tests run side by side, and the idle threads of one's BLAS would spin on the other's core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def program():
    """Finds an outside program. A test that needs one skips without it, but never in CI."""

    def find(name):
        found = shutil.which(name)
        if not found:
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{name} is not installed")
        return found

    return find
