"""The few modelling operations that the bundled cages are made with."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

SHARP = 10.0


class Vec(NamedTuple):
    x: float
    y: float
    z: float

    def plus(self, other: "Vec", scale: float = 1) -> "Vec":
        return Vec(*(a + scale * b for a, b in zip(self, other)))

    def dot(self, other: "Vec") -> float:
        return sum(a * b for a, b in zip(self, other))

    def cross(self, other: "Vec") -> "Vec":
        (x, y, z), (u, v, w) = self, other
        return Vec(y * w - z * v, z * u - x * w, x * v - y * u)

    def unit(self) -> "Vec":
        return ORIGIN.plus(self, 1 / math.hypot(*self))


ORIGIN, X, Y, Z = Vec(0, 0, 0), Vec(1, 0, 0), Vec(0, 1, 0), Vec(0, 0, 1)
Loop = list[int]


def spell(numbers: Iterable[float], digits: int = 6) -> str:
    return " ".join(f"{round(number, digits) + 0.0:.15g}" for number in numbers)


def edges(loop: Loop) -> list[tuple[int, int]]:
    return list(zip(loop, loop[1:] + loop[:1]))


def circle(center: Vec, u: Vec, v: Vec, radius: float, sides: int) -> list[Vec]:
    """A polygon whose cubic B-spline, and so a cage's limit surface, has about this radius."""
    reach = radius * 6 / (4 + 2 * math.cos(math.tau / sides))
    angles = [math.tau * (k - 0.5) / sides for k in range(sides)]
    return [center.plus(u, reach * math.cos(a)).plus(v, reach * math.sin(a)) for a in angles]


@dataclass
class Cage:
    points: list[Vec] = field(default_factory=list)
    faces: list[Loop] = field(default_factory=list)
    creases: list[tuple[int, int, float]] = field(default_factory=list)

    def add(self, points: Sequence[Vec]) -> Loop:
        self.points += points
        return list(range(len(self.points) - len(points), len(self.points)))

    def center(self, loop: Loop) -> Vec:
        return Vec(*(sum(axis) / len(loop) for axis in zip(*(self.points[i] for i in loop))))

    def normal(self, quad: Loop) -> Vec:
        a, b, c, d = (self.points[i] for i in quad)
        return c.plus(a, -1).cross(d.plus(b, -1)).unit()

    def crease(self, loop: Loop, sharpness: float) -> None:
        self.creases += [(a, b, sharpness) for a, b in edges(loop)]

    def loft(self, loops: Sequence[Loop]) -> list[list[Loop]]:
        """Joins each loop to the next, and returns the bands of quads."""
        bands = [
            [[a, b, d, c] for (a, b), (c, d) in zip(edges(near), edges(far))]
            for near, far in zip(loops, loops[1:])
        ]
        self.faces += [quad for band in bands for quad in band]
        return bands

    def cap(self, loop: Loop, apex: Vec, step: int = 2) -> None:
        """Closes a loop with quads around an apex, or with triangles if `step` is 1."""
        (middle,) = self.add([apex])
        self.faces += [[middle, *(loop + loop)[k : k + step + 1]] for k in range(0, len(loop), step)]

    def extrude(self, face: Loop, points: Sequence[Vec]) -> Loop:
        """Moves a face to new points, turned so that the walls twist least."""
        self.faces.remove(face)
        moved = self.add(points)
        self.loft([face, self.aligned(moved, face)])
        self.faces.append(self.aligned(moved, face))
        return self.faces[-1]

    def aligned(self, loop: Loop, to: Loop) -> Loop:
        def length(turned: Loop) -> float:
            return sum(math.dist(self.points[a], self.points[b]) ** 2 for a, b in zip(turned, to))

        return min((loop[k:] + loop[:k] for k in range(len(loop))), key=length)

    def inset(self, quad: Loop, scale: float, lift: float = 0) -> Loop:
        center = self.center(quad)
        base = center.plus(self.normal(quad), lift)
        return self.extrude(quad, [base.plus(self.points[i].plus(center, -1), scale) for i in quad])

    def grow(self, quad: Loop, path: Sequence[tuple[Vec, float]], side: Vec) -> Loop:
        """Pulls a quad along centres with radii, all in a plane whose normal is `side`."""
        centers = [self.center(quad), *(center for center, _ in path), path[-1][0]]
        for before, after, (center, radius) in zip(centers, centers[2:], path):
            tangent = after.plus(before, -1).unit()
            quad = self.extrude(quad, circle(center, side, tangent.cross(side), radius, 4))
        return quad

    def lathe(self, profile: Sequence[tuple[float, float]], sides: int) -> list[Loop]:
        """Loops about z for each (radius, z). Outside is to the right of the profile."""
        return [self.add(circle(Vec(0, 0, z), X, Y, radius, sides)) for radius, z in profile]

    def cap_ends(self, loops: Sequence[Loop]) -> None:
        for end in loops[0][::-1], loops[-1]:
            self.cap(end, self.center(end))

    def hoop(self, path: Sequence[Vec], normal: Vec, radius: float, sides: int) -> list[list[Loop]]:
        """A tube around a closed path in a plane."""
        loops = []
        for k, center in enumerate(path):
            tangent = path[(k + 1) % len(path)].plus(path[k - 1], -1).unit()
            loops.append(self.add(circle(center, normal, tangent.cross(normal), radius, sides)))
        return self.loft([*loops, loops[0]])

    def obj(self, title: str) -> str:
        uses = Counter(edge for face in self.faces for edge in edges(face))
        if any(count != 1 or uses[b, a] != 1 for (a, b), count in uses.items()):
            raise ValueError(f"not watertight: {title}")
        lines = [f"# {title}", "# A Catmull-Clark cage, written by generate.py."]
        lines += [f"v {spell(point)}" for point in self.points]
        lines += [f"f {spell(i + 1 for i in face)}" for face in self.faces]
        lines += [f"t crease 2/1/0 {spell(crease)}" for crease in self.creases]
        return "\n".join(lines) + "\n"
