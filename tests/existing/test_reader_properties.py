"""Whatever a file holds, its reader returns or refuses: only DesignError may come out."""

import re
from contextlib import suppress

import numpy as np
import pytest
from existing_parts import grids_of, measure, pair_of
from fuzz import readers
from hypothesis import given, settings
from hypothesis import strategies as st

import bevelcad
from bevelcad import DesignError

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=100)
WORDS = ["", "0", "-1", "1e-300", "1e308", "nan", "90", "1,234", '"', "both", "gear", "in", "#", "\n", "\0", "½"]
CELLS = st.sampled_from(WORDS) | st.floats().map(repr) | st.floats(-200, 200).map(repr) | st.text(max_size=6)
EDITS = st.lists(st.tuples(st.integers(0, 9999), CELLS), min_size=1, max_size=3)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("readers")


@pytest.fixture(scope="module")
def known(folder):
    return readers(folder)


@pytest.mark.parametrize("kind", ["design", "sheet", "basic", "measurement"])
@seeded
@given(edits=EDITS, which=st.integers(0, 20), numbers=st.booleans(), tail=st.just(b"") | st.binary(max_size=4))
def test_any_edit_of_a_file(known, folder, kind, edits, which, numbers, tail):
    read, samples = known[kind]
    pieces = re.split(r"(-?\d+\.?\d*)" if numbers else r"([^,;=\r\n]+)", samples[which % len(samples)].decode())
    for place, cell in edits:
        pieces[1 + 2 * (place % (len(pieces) // 2))] = cell
    (folder / "edited").write_bytes("".join(pieces).encode() + tail)
    with suppress(DesignError):
        assert read(folder / "edited") is not None


@settings(seeded, max_examples=30)
@given(
    name=st.sampled_from(["pinion", "gear"]),
    noise=st.sampled_from([0, 0.001, 0.03, 0.5, 20]),
    shift=st.sampled_from([0, 0.3, -1, 2.5]),
    wind=st.sampled_from([0, 0.002, -0.02]),
    kept=st.sampled_from([1, 16, 30, 45]),
    probe=st.sampled_from([0, 0, 1, 20]),
    command=st.sampled_from([bevelcad.load, bevelcad.correct]),
)
def test_any_points(folder, name, noise, shift, wind, kept, probe, command):
    grids = []
    for points, normals in grids_of(pair_of("face-milled"), name):
        chosen = np.random.default_rng(kept).permutation(45)[:kept]
        x, y, z = points.reshape(-1, 3)[chosen].T
        flat = (x + 1j * y) * np.exp(1j * wind * z)
        grids.append((np.column_stack([flat.real, flat.imag, z + shift]), normals.reshape(-1, 3)[chosen]))
    path = measure(folder / "points.csv", grids, 1, noise=noise)
    with suppress(DesignError):
        figures = command("face-milled", probe_radius=probe, **{f"{name}.measured": path}).summary()
        assert "nan" not in repr(figures).lower().replace("resonance", "")
        assert figures["warnings"] or noise < 0.03
