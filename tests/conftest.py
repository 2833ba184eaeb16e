import os
import shutil

import pytest


@pytest.fixture(scope="session")
def program():
    """Finds an outside program. A test that needs one skips without it, but never in CI."""

    def find(name):
        found = shutil.which(name)
        if not found:
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{name} is not installed")
        return found

    return find
