"""Solves a dense linear system. LAPACK's rounding, and so the allocation, could vary with the cores."""

import math

from aceei_desktop.solver.kernels.arrays import Floats
from aceei_desktop.support.jit import inner_kernel, lean_kernel

TOLERANCE = 0.01


@lean_kernel
def solve_linear(
    columns: Floats, damping: float, residual: Floats, scale: Floats, basis: Floats, answer: Floats
) -> None:
    """Add to `answer` the x for which (matrix + damping) x = residual, by generalised conjugate residuals.

    `scale` is the preconditioner. Where it is 0, the unknown and its equation are left out.
    `basis` has room for two vectors an iteration.
    """
    enough = TOLERANCE**2 * _dot(residual, residual)
    for count in range(basis.shape[1]):
        if _dot(residual, residual) <= enough:
            break
        direction, image = basis[0, count], basis[1, count]
        for at in range(len(answer)):
            direction[at] = residual[at] * scale[at]
            image[at] = damping * direction[at]
        for at in range(len(answer)):
            if scale[at]:
                _add(image, direction[at], columns[at])
        for at in range(len(answer)):
            image[at] *= scale[at] > 0
        for earlier in range(count):
            overlap = _dot(image, basis[1, earlier])
            _add(image, -overlap, basis[1, earlier])
            _add(direction, -overlap, basis[0, earlier])
        length = math.sqrt(_dot(image, image))
        if not length > 0:
            break
        for at in range(len(answer)):
            direction[at] /= length
            image[at] /= length
        distance = _dot(residual, image)
        _add(answer, distance, direction)
        _add(residual, -distance, image)


@inner_kernel
def _dot(one: Floats, other: Floats) -> float:
    total = 0.0
    for at in range(len(one)):
        total += one[at] * other[at]
    return total


@inner_kernel
def _add(to: Floats, times: float, other: Floats) -> None:
    for at in range(len(to)):
        to[at] += times * other[at]
