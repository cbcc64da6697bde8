from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from ezdxf.math import BSpline, Vec3

from .._core import InputError


@dataclass(frozen=True)
class Piece:
    """A NURBS curve, which holds lines and conics exactly."""

    degree: int
    points: list[Vec3]
    knots: list[float]
    weights: list[float]

    @staticmethod
    def of(degree: int, points: Iterable[Any], knots: Iterable[float], weights: Iterable[float] = ()) -> Piece:
        corners = Vec3.list(points)
        piece = Piece(
            degree, corners, [float(knot) for knot in knots], [float(each) for each in weights] or [1.0] * len(corners)
        )
        if (
            not 0 < degree < len(corners)
            or len(piece.knots) != len(corners) + degree + 1
            or len(piece.weights) != len(corners)
        ):
            raise InputError("a spline's degree, points, knots and weights do not agree in number; export it again")
        if not (
            np.isfinite([point.xyz for point in corners]).all()
            and min(piece.weights) > 0
            and (np.diff(piece.knots) >= 0).all()
            and piece.knots[degree] < piece.knots[len(corners)]
        ):
            raise InputError("a spline needs finite points, positive weights and rising knots; export it again")
        return piece

    @staticmethod
    def of_spline(spline: BSpline) -> Piece:
        return Piece.of(spline.degree, spline.control_points, spline.knots(), spline.weights())

    def ends(self) -> tuple[Vec3, Vec3]:
        """An unclamped spline does not reach its first and last points."""
        spline = BSpline(self.points, self.degree + 1, self.knots, self.weights)
        knots = spline.knots()
        return spline.point(knots[self.degree]), spline.point(knots[len(self.points)])

    def reversed(self) -> Piece:
        knots = [self.knots[0] + (self.knots[-1] - knot) for knot in self.knots[::-1]]
        return Piece(self.degree, self.points[::-1], knots, self.weights[::-1])

    def table(self) -> dict[str, Any]:
        points = [list(point.xyz) for point in self.points]
        if len(points) == 2:
            return {"type": "line", "from": points[0], "to": points[1]}
        weights = {"weights": self.weights} if set(self.weights) != {1} else {}
        return {"type": "nurbs", "degree": self.degree, "points": points, "knots": self.knots, **weights}
