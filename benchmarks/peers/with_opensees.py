"""A thin round helix as a chain of OpenSees' straight elastic elements, factorised once for its six unit loads."""

import numpy as np
import openseespy.opensees as ops
from measure import Numbers

DIAMETER, YOUNG = 0.02, 210e9


def flexibility(case: Numbers, elements: int) -> Numbers:
    b, pitch, turns = case[:3]
    t = np.linspace(0, 2 * np.pi * turns, elements + 1)
    inertia = np.pi * DIAMETER**4 / 64
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, point in enumerate(np.column_stack([np.cos(t), b * np.sin(t), pitch * t / (2 * np.pi)]).tolist()):
        ops.node(tag, *point)
    ops.fix(0, *[1] * 6)
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    for tag in range(elements):
        ops.element(
            "elasticBeamColumn",
            tag,
            tag,
            tag + 1,
            np.pi * DIAMETER**2 / 4,
            YOUNG,
            YOUNG / 2.6,
            2 * inertia,
            inertia,
            inertia,
            1,
        )
    for dof, load in enumerate(np.eye(6).tolist()):
        ops.timeSeries("Rectangular", dof, dof + 0.5, dof + 1.5)
        ops.pattern("Plain", dof, dof)
        ops.load(elements, *load)
    ops.system("BandSPD")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear", "-factorOnce")
    ops.analysis("Static")
    columns = []
    for _ in range(6):
        ops.analyze(1)
        columns.append(ops.nodeDisp(elements))
    return np.array(columns)
