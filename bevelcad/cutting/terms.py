"""The 22 terms whose sum, each with a factor, is any point of a blade on any cradle machine.

The first is the cradle's roll. Then come the products of (1, across), (1, cos turn, sin turn) and (1, cos roll,
sin roll), and last `down` times each of the last three. A straight tool has (1, turn, turn²) for the middle three.
"""

import numpy as np

from bevelcad.arrays import Floats, sin_cos

COUNT = 22
OF_MACHINE, OF_ACROSS, OF_DOWN = slice(0, 10), slice(10, 19), slice(19, COUNT)
OF_BLADE = slice(10, COUNT)
WITH_SLOPES = 34  # `values` adds the derivatives of those of the blade

# Masks: 1 for each term that holds this function.
_HELD = [(edge, turn, roll) for edge in range(3) for turn in range(3 if edge < 2 else 1) for roll in range(3)]
_EDGE, _TURN, _ROLL = (np.array([(-1, -1, -1), *_HELD]).T[:, None] == np.arange(3)[:, None]).astype(float)
FIXED, ACROSS, DOWN = _EDGE
UNTURNED, COS_TURN, SIN_TURN = _TURN
STROKE, STROKE_SQUARED = COS_TURN, SIN_TURN
UNROLLED, COS_ROLL, SIN_ROLL = _ROLL
ROLL = np.eye(COUNT)[0]
CENTRE = FIXED * UNTURNED  # a point that the cradle carries round
# A complex factor times one of these is a vector that turns with the cutter, or with the cradle.
TURNING, ROLLING = COS_TURN + 1j * SIN_TURN, COS_ROLL + 1j * SIN_ROLL

# Matrices that take the factors of a sum to those of its derivative. `BY_TURN[1]` is for a straight tool.
_CIRCULAR, _PARABOLIC = np.array([[0.0, 0, 0], [0, 0, -1], [0, 1, 0]]), np.array([[0.0, 0, 0], [1, 0, 0], [0, 2, 0]])
BY_TURN, BY_ROLL = np.zeros((2, COUNT, COUNT)), np.zeros((COUNT, COUNT))
BY_TURN[:, 1:19, 1:19] = [np.kron(np.eye(2), np.kron(each, np.eye(3))) for each in (_CIRCULAR, _PARABOLIC)]
BY_ROLL[1:, 1:], BY_ROLL[0, 1] = np.kron(np.eye(7), _CIRCULAR), 1


def values(blade: Floats, turns: Floats, straight: bool) -> Floats:
    """The terms, then the derivatives along the edge of those that hold the blade's point: (34, ...).

    `blade` (4, ...) is as `Edge.course` gives it, and `turns` (2, ...) are the cutter's and the cradle's.
    """
    shape = turns.shape[1:]
    terms, (sin, cos) = np.empty((WITH_SLOPES, *shape)), sin_cos(turns)
    terms[0], terms[1], terms[2], terms[3] = turns[1], 1, cos[1], sin[1]
    np.multiply(terms[1:4], turns[0] if straight else cos[0], out=terms[4:7])
    np.multiply(terms[1:4], turns[0] ** 2 if straight else sin[0], out=terms[7:10])
    of_blade = terms[10:].reshape(2, 12, *shape)
    np.multiply(blade[::2, None], terms[1:10], out=of_blade[:, :9])
    np.multiply(blade[1::2, None], terms[1:4], out=of_blade[:, 9:])
    return terms
