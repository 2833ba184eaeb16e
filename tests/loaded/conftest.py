import pytest

import bevelcad


@pytest.fixture(scope="session")
def small_keys():
    """A short face keeps the mesh small."""
    return {"teeth": (13, 19), "module": 4, "face_width": 16, "length_crowning": 0.02, "profile_crowning": 0.008}


@pytest.fixture(scope="session")
def small(small_keys):
    return bevelcad.Pair(**small_keys, load={"torque": 100, "speed": 1000}, material="case-hardened")
