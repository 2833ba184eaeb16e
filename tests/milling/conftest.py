from functools import cache

import pytest
from gcode import CASES, pair_of


@pytest.fixture(scope="session")
def milled(tmp_path_factory):
    """The pair and the folder of one of the benchmark's cases, or of a design's words."""

    @cache
    def build(case, formats="gcode"):
        pair, folder = pair_of(CASES.get(case, case)), tmp_path_factory.mktemp("milled")
        pair.export(folder, formats)
        return pair, folder

    return build
