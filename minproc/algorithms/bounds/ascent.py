"""Climbing a smooth function by L-BFGS, with a backtracking line search."""

from collections import deque
from collections.abc import Callable, Iterator

import numpy as np

_MEMORY = 12
_INITIAL_STEP = 0.05  # of the starting point's length
_BACKTRACK = 0.3
_MIN_GAIN = 1e-4  # of what the gradient promises: Armijo's condition

History = deque[tuple[np.ndarray, np.ndarray, float]]  # a step, the fall in the gradient, and their product


def climb(function: Callable[[np.ndarray], tuple[float, np.ndarray]], point: np.ndarray) -> Iterator[np.ndarray]:
    """The best point so far, after each call of `function`, which gives a value and its gradient.

    >>> from itertools import islice
    >>> *_, top = islice(climb(lambda x: (-((x - 3) ** 2).sum(), -2 * (x - 3)), np.ones(2)), 10)
    >>> top.round(3).tolist()
    [3.0, 3.0]
    """
    value, gradient = function(point)
    yield point
    history: History = deque(maxlen=_MEMORY)
    while np.linalg.norm(gradient) > 1e-9:
        if history:
            step = _direction(gradient, history)
        else:
            step = _INITIAL_STEP * np.linalg.norm(point) * (gradient / np.linalg.norm(gradient))
        while (tried := function(point + step))[0] < value + _MIN_GAIN * (gradient @ step):
            step = _BACKTRACK * step
            yield point
        fall = gradient - tried[1]
        if (curvature := step @ fall) > 1e-18:
            history.append((step, fall, curvature))
        point, (value, gradient) = point + step, tried
        yield point


def _direction(gradient: np.ndarray, history: History) -> np.ndarray:
    """The two-loop recursion."""
    direction, factors = gradient.copy(), []
    for step, fall, curvature in reversed(history):
        factors.append(step @ direction / curvature)
        direction -= factors[-1] * fall
    _, fall, curvature = history[-1]
    direction *= curvature / (fall @ fall)
    for (step, fall, curvature), factor in zip(history, reversed(factors), strict=True):
        direction += (factor - fall @ direction / curvature) * step
    return direction
