"""The programs, cut by a simulation that shares no code with the planner. benchmarks/gcode.py has more cases."""

from dataclasses import replace

import numpy as np
import pytest
from gcode import read_back
from mill_removal import shifted

LEVEL = "teeth=9,19 diametral_pitch=12 units=inch pinion_hand=right pinion.mill_tilt=0 mill.tool_taper=2"
UPRIGHT = "teeth=6,27 module=2 offset=6 pinion.shaft=[[12,20]] gear.mill_axes=3 mill.chuck=right mill.reverse_a=true"


@pytest.fixture(scope="module")
def level(milled):
    return read_back(*milled(LEVEL, "step,gcode"), "pinion")


def with_header(program, old, new):
    assert old in program.header
    return replace(program, header=program.header.replace(old, new))


def test_a_level_inch_pinion_is_cut_to_its_step_file(level):
    part, rough, finish = level
    assert finish.unit == 25.4 and finish.figure("tilt") == 0 and np.ptp(finish.moves[10:200, 3]) > 1
    assert part.milled(rough, finish).faults == []


@pytest.mark.parametrize("name", ["pinion", "gear"])
def test_a_hypoid_shaft_pinion_and_its_gear_on_three_axes_are_cut_to_their_step_files(milled, name):
    part, rough, finish = read_back(*milled(UPRIGHT, "step,gcode"), name)
    assert finish.moves[:, 3].any() == (name == "pinion")
    assert part.milled(rough, finish).faults == []


def test_a_path_10_um_aside_gouges_one_flank_and_leaves_the_other(level):
    part, rough, finish = level
    assert part.milled(rough, shifted(finish, (0, 0.01, 0, 0))).faults == ["gouge", "scallop"]


def test_shallow_roughing_is_found_to_overload_the_finishing_ball(level):
    part, rough, finish = level
    assert "allowance" in part.milled(shifted(rough, (0, 0, finish.figure("allowance"), 0)), finish).faults


def test_a_short_tool_is_found_to_strike(level):
    part, rough, finish = level
    assert part.milled(with_header(rough, "reach at least", "reach at least 0.1 in, not"), finish).faults == ["strike"]


def test_a_rapid_through_the_stock_is_found(level):
    part, rough, finish = level
    reckless = replace(rough, moves=rough.moves.copy())
    reckless.moves[np.flatnonzero(rough.rapid[:-1] & ~rough.rapid[1:]), 2] -= 4
    assert "strike" in part.milled(reckless, finish).faults
