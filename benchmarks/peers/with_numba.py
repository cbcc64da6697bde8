"""The helix of bench-sample.toml as a parallel Numba loop that allocates nothing at a point."""

import math
from collections.abc import Callable

import numba
import numpy as np
from measure import Numbers

YOUNG, SHEAR, TORSION_SHARE = 210e9, 210e9 / 2.6, 0.22868167711957
Vector = tuple[float, float, float]


@numba.njit(fastmath=True)  # type: ignore[untyped-decorator]
def _cross(u: Vector, v: Vector) -> Vector:
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


@numba.njit(fastmath=True, parallel=True)  # type: ignore[untyped-decorator]
def _stiffnesses(cases: Numbers, nodes: Numbers, weights: Numbers) -> Numbers:
    results = np.zeros((len(cases), 6, 6))
    for index in numba.prange(len(cases)):
        b, rise, sweep = cases[index, 0], cases[index, 1] / (2 * math.pi), 2 * math.pi * cases[index, 2]
        depth = cases[index, 3] * (b * b + rise * rise)
        area, lateral = depth**2 / 2, depth**4 / 96
        end_cos, end_sin, flexibility = math.cos(sweep), math.sin(sweep), results[index]
        for point in range(len(nodes)):
            t = sweep * (nodes[point] + 1) / 2
            sin, cos = math.sin(t), math.cos(t)
            arm = end_cos - cos, b * (end_sin - sin), rise * (sweep - t)
            speed = math.sqrt(sin**2 + (b * cos) ** 2 + rise**2)
            size = math.sqrt((rise * b * sin) ** 2 + (rise * cos) ** 2 + b * b)
            e1 = -sin / speed, b * cos / speed, rise / speed
            e3 = rise * b * sin / size, -rise * cos / size, b / size
            e2, curvature = _cross(e3, e1), size / speed**3
            mean = math.atanh(curvature * depth / 2) / (curvature * depth / 2)
            in_plane = area * (mean - 1) / curvature**2
            m1, m2, m3 = _cross(e1, arm) + e1, _cross(e2, arm) + e2, _cross(e3, arm) + e3
            n = (
                e1[0] + curvature * m3[0],
                e1[1] + curvature * m3[1],
                e1[2] + curvature * m3[2],
                curvature * e3[0],
                curvature * e3[1],
                curvature * e3[2],
            )
            ds = speed * weights[point] * sweep / 2
            c0, c2, c3 = ds / (YOUNG * area), ds / (YOUNG * mean * lateral), ds / (YOUNG * in_plane)
            c1 = ds * 10 * lateral / (SHEAR * TORSION_SHARE * area**2 * (mean * lateral + in_plane))
            for i in range(6):
                for j in range(6):
                    flexibility[i, j] += c0 * n[i] * n[j] + c1 * m1[i] * m1[j] + c2 * m2[i] * m2[j] + c3 * m3[i] * m3[j]
        results[index] = np.linalg.inv(flexibility)
    return results


def solver(points: int) -> Callable[[Numbers], Numbers]:
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return lambda cases: _stiffnesses(cases, nodes, weights)
