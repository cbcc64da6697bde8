"""The helix of bench-sample.toml with jit and vmap, in float64."""

from collections.abc import Callable
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from measure import Numbers

jax.config.update("jax_enable_x64", True)
YOUNG, SHEAR, TORSION_SHARE = 210e9, 210e9 / 2.6, 0.22868167711957


def solver(points: int) -> Callable[[Numbers], Numbers]:
    nodes, weights = np.polynomial.legendre.leggauss(points)

    def stiffness(case: Any) -> Any:
        b, rise, sweep = case[0], case[1] / (2 * np.pi), 2 * np.pi * case[2]
        depth = case[3] * (b * b + rise * rise)
        area, lateral = depth**2 / 2, depth**4 / 96
        t = sweep * (nodes + 1) / 2
        sin, cos, zero = jnp.sin(t), jnp.cos(t), jnp.zeros_like(t)
        arm = jnp.stack([jnp.cos(sweep) - cos, b * (jnp.sin(sweep) - sin), rise * (sweep - t)], axis=1)
        velocity = jnp.stack([-sin, b * cos, rise + zero], axis=1)
        binormal = jnp.stack([rise * b * sin, -rise * cos, b + zero], axis=1)
        speed, size = jnp.linalg.norm(velocity, axis=1), jnp.linalg.norm(binormal, axis=1)
        e1, e3, curvature = velocity / speed[:, None], binormal / size[:, None], size / speed**3
        reach = curvature * depth / 2
        mean = jnp.arctanh(reach) / reach
        in_plane = area * (mean - 1) / curvature**2
        moments = [jnp.hstack([jnp.cross(axis, arm), axis]) for axis in (e1, jnp.cross(e3, e1), e3)]
        rows = jnp.stack([jnp.hstack([e1, 0 * e1]) + curvature[:, None] * moments[2], *moments])
        torsion = SHEAR * TORSION_SHARE * area**2 / 2 * (mean * lateral + in_plane) / (5 * lateral)
        rigidity = jnp.stack([YOUNG * area + zero, torsion, YOUNG * mean * lateral, YOUNG * in_plane])
        return jnp.linalg.inv(jnp.einsum("kp,kpi,kpj->ij", speed * weights * sweep / 2 / rigidity, rows, rows))

    batched = jax.jit(jax.vmap(stiffness))
    # Batches of this size stay in the cache, and are dispatched without waiting for each other.
    return lambda cases: np.concatenate([batched(cases[first : first + 1000]) for first in range(0, len(cases), 1000)])
