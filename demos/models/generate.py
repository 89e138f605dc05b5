#!/usr/bin/env python3
"""Writes the models of this folder. Up is z, and those in space are one to three units across."""

import itertools
import json
import math
from collections.abc import Sequence
from pathlib import Path

from modelling import ORIGIN, SHARP, Cage, Vec, X, Y, Z, circle, edges, spell

Profile = Sequence[tuple[float, float]]


def polar(radius: float, degrees: float) -> tuple[float, float]:
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def link() -> str:
    end = [Vec(0.42 + x, y, 0) for x, y in (polar(0.47, angle) for angle in range(-90, 91, 45))]
    half = [*end, Vec(0, 0.47, 0)]
    cage = Cage()
    cage.hoop(half + [Vec(-p.x, -p.y, 0) for p in half], Z, 0.16, 6)
    return cage.obj("A chain link, long in x, of wire with radius 0.16.")


def ring() -> str:
    cage = Cage()
    cage.hoop(circle(ORIGIN, X, Y, 0.85, 12), Z, 0.15, 6)
    return cage.obj("A ring about z, with radii of about 0.85 and 0.15.")


def mug() -> str:
    outside = [(0.4, -0.75), (0.6, -0.75), (0.65, -0.5), (0.66, -0.3), (0.66, 0.25), (0.66, 0.47), (0.68, 0.75)]
    inside = [(0.57, 0.75), (0.57, 0.4), (0.56, -0.4), (0.52, -0.62), (0.3, -0.62)]
    cage = Cage()
    loops = cage.lathe(outside + inside, 12)
    bands = cage.loft(loops)
    cage.cap_ends(loops)
    cage.crease(loops[1], 1)
    path = [(0.8, 0.38), (1.02, 0.44), (1.22, 0.22), (1.18, -0.12), (0.98, -0.34), (0.8, -0.4)]
    end = cage.grow(cage.inset(bands[4][0], 0.7), [(Vec(x, 0, z), 0.065) for x, z in path], Y)
    foot = cage.inset(bands[2][0], 0.7)
    cage.faces.remove(end)
    cage.faces.remove(foot)
    cage.loft([end, cage.aligned(foot[::-1], end)])
    return cage.obj("A mug that stands on z = -0.75, with its handle towards x.")


def hook() -> str:
    cage = Cage()
    bands = cage.hoop(circle(Vec(0, 0, 0.85), X, Z, 0.26, 8), Y, 0.075, 4)
    lowest = min(itertools.chain(*bands), key=lambda quad: cage.center(quad).z)
    path = [(Vec(0, 0, 0.4), 0.09), (Vec(-0.03, 0, 0.2), 0.1), (Vec(-0.25, 0, 0), 0.115)]
    for angle, radius in (165, 0.135), (210, 0.15), (255, 0.15), (300, 0.13), (345, 0.1), (385, 0.07):
        x, z = polar(0.53, angle)
        path.append((Vec(x, 0, z - 0.45), radius))
    cage.grow(lowest, [*path, (Vec(0.53, 0, 0), 0.04)], Y)
    return cage.obj("A lifting hook in the plane y = 0, with its eye around (0, 0, 0.85).")


def die() -> str:
    ticks = [-0.5, -0.39, -0.13, 0.13, 0.39, 0.5]
    pips = {1: "4", 2: "08", 3: "048", 4: "0268", 5: "02468", 6: "012678"}
    cage = Cage()

    def vertex(point: Vec) -> int:
        return cage.points.index(point) if point in cage.points else cage.add([point])[0]

    for number, (u, v) in zip(pips, [(X, Y), (Y, Z), (Z, X), (X, Z), (Z, Y), (Y, X)]):
        middle = ORIGIN.plus(u.cross(v), 0.5)
        for i, j in itertools.product(range(5), repeat=2):
            corners = (i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)
            quad = [vertex(middle.plus(u, ticks[a]).plus(v, ticks[b])) for a, b in corners]
            cage.faces.append(quad)
            if 0 < i < 4 and 0 < j < 4 and str(3 * i + j - 4) in pips[number]:
                rim = cage.inset(quad, 0.9)
                cage.crease(rim, SHARP)
                cage.inset(rim, 0.6, -0.06)
    for a, b in itertools.chain(*map(edges, cage.faces)):
        if a < b and sum(abs(x) == 0.5 for x in cage.center([a, b])) == 2:
            cage.creases.append((a, b, 0.5))
    return cage.obj("A die of side 1, with semi-sharp edges and sharp-rimmed pips.")


def turned(title: str, profile: Profile, creases: dict[int, float], hollow: bool = False) -> str:
    cage = Cage()
    loops = cage.lathe(profile, 12)
    cage.loft([*loops, loops[0]] if hollow else loops)
    if not hollow:
        cage.cap_ends(loops)
    for index, sharpness in creases.items():
        cage.crease(loops[index], sharpness)
    return cage.obj(title)


def bowl() -> str:
    outside = [(0.3, -0.5), (0.52, -0.5), (0.52, -0.42), (0.95, -0.2), (1.2, 0.25), (1.27, 0.5)]
    inside = [(1.14, 0.5), (1.08, 0.25), (0.85, -0.13), (0.4, -0.33)]
    return turned("A thick-walled bowl that stands on z = -0.5.", outside + inside, {1: 2, 2: 1})


def peg() -> str:
    shaft = [(0.2, -0.9), (0.36, -0.9), (0.4, -0.8), (0.4, -0.6), (0.4, 0.3), (0.4, 0.6)]
    head = [(0.62, 0.6), (0.62, 0.8), (0.45, 0.92), (0.2, 0.92)]
    return turned("A peg along z with a shaft of radius 0.4.", shaft + head, {1: 1, 5: SHARP, 6: 2})


def bore() -> str:
    outside = [(0.5, -0.5), (0.8, -0.5), (0.8, 0.3), (1, 0.3), (1, 0.5), (0.5, 0.5)]
    inside = [(0.41, 0.5), (0.41, 0.35), (0.41, -0.35), (0.41, -0.5)]
    title = "A flanged bush along z with a bore of radius 0.41, for peg.obj."
    return turned(title, outside + inside, {1: 2, 2: SHARP, 3: 2, 4: 2}, hollow=True)


def octopus() -> str:
    body = [(0.22, -0.3), (0.36, -0.08), (0.3, 0.1), (0.36, 0.36), (0.52, 0.62), (0.48, 0.95), (0.22, 1.1)]
    cage = Cage()
    loops = cage.lathe(body, 8)
    bands = cage.loft(loops)
    cage.cap(loops[0][::-1], Vec(0, 0, -0.25), step=1)
    cage.faces += [loops[-1][:5], loops[-1][4:] + loops[-1][:1]]
    for socket in bands[2][1], bands[2][7]:
        cage.inset(cage.inset(socket, 0.8, 0.01), 0.9, 0.11)
    for arm, root in enumerate(bands[0]):
        outward = Vec(*polar(1, 45 * arm), 0)
        center, heading, path = cage.center(root), -50.0, []
        for joint in range(8):
            reach, rise = polar(0.2 - 0.012 * joint, heading)
            center = center.plus(outward, reach).plus(Z, rise)
            path.append((center, 0.095 - 0.009 * joint))
            heading += 6 + joint * (7 + 3 * math.sin(2.4 * arm))
        tip = cage.grow(root, path, Z.cross(outward))
        cage.faces.remove(tip)
        cage.cap(tip, center.plus(cage.normal(tip), 0.08), step=1)
    return cage.obj("An octopus, with triangles, pentagons and vertices of valence 3 to 8.")


def vase() -> str:
    # The corners of a polygon; each cubic runs between the middles of two sides.
    outline = [(0, -1), (0.42, -1), (0.25, -0.8), (0.85, -0.05), (0.14, 0.55), (0.46, 1), (0.34, 1.02)]
    outline += [(0.07, 0.55), (0.76, -0.05), (0.22, -0.8), (0, -0.8)]
    corners = [Vec(radius, 0, z) for radius, z in outline]

    def between(a: Vec, b: Vec, share: float) -> Vec:
        return a.plus(b.plus(a, -1), share)

    ends = [corners[0], *(between(a, b, 0.5) for a, b in zip(corners[1:], corners[2:-1])), corners[-1]]
    handle = 4 / 3 * math.tan(math.pi / 8)
    quarter = [(1.0, 0.0), (1.0, handle), (handle, 1.0), (0.0, 1.0)]
    patches = []
    for start, corner, end in zip(ends, corners[1:], ends[1:]):
        profile = [start, between(start, corner, 0.7), between(end, corner, 0.7), end]
        for _ in range(4):
            points = [spell((p.x * x, p.x * y, p.z)) for x, y in quarter for p in profile]
            patches.append("\n".join(["3 3", *points]))
            quarter = [(-y, x) for x, y in quarter]
    return "\n".join([str(len(patches)), *patches]) + "\n"


def json_model(kind: str, *parts: dict[str, object]) -> str:
    bodies = [",\n   ".join(f'"{key}": {json.dumps(value)}' for key, value in part.items()) for part in parts]
    return f'{{"{kind}": [\n  {{' + "},\n  {".join(bodies) + "}\n]}\n"


def torus() -> str:
    square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    weights = [math.sqrt(0.5) if k % 2 else 1 for k in range(9)]
    knots = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]
    points = [[[(3 + r) * x / 4, (3 + r) * y / 4, z / 4] for r, z in square] for x, y in square]
    net = [[a * b for a in weights] for b in weights]
    name = "An exact torus about z, with radii 0.75 and 0.25"
    return json_model("surfaces", dict(name=name, points=points, weights=net, knots_u=knots, knots_v=knots))


def trefoil() -> str:
    count, points = 18, []
    for k in range(count + 3):
        turn = 360 * (k % count) / count
        swell, z = polar(0.36, 3 * turn)
        points.append([round(x, 6) + 0.0 for x in (*polar(0.75 + swell, 2 * turn), z)])
    name = "A closed cable, tied in a trefoil"
    return json_model("curves", dict(name=name, points=points, knots=list(range(count + 7)), radius=0.1))


def svg(title: str, colour: str, *subpaths: str) -> str:
    path = "\n           ".join(subpaths)
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="200" viewBox="0 0 200 200">\n'
        f"  <title>{title}, turning about (100, 100)</title>\n"
        f'  <path transform="translate(100 100)" fill="{colour}" fill-rule="evenodd"\n'
        f'        d="{path}"/>\n</svg>\n'
    )


def at(radius: float, degrees: float) -> str:
    return spell(polar(radius, degrees), 3)


def arc(radius: float, to: str, clockwise: bool = True, large: bool = False) -> str:
    return f"A{radius} {radius} 0 {int(large)} {int(clockwise)} {to}"


def disc(radius: float, x: float = 0, y: float = 0) -> str:
    right, left = spell((x + radius, y), 3), spell((x - radius, y), 3)
    return f"M{right}{arc(radius, left)}{arc(radius, right)}Z"


def cam() -> str:
    lobe = f"M0 50{arc(50, '0 -50')}C30 -50 96 -30 96 0C96 34 40 50 0 50Z"
    return svg("A cam with a keyed shaft hole", "#c9803a", lobe, f"M12 5{arc(13, '12 -5', large=True)}H18V5Z")


def gear() -> str:
    teeth = [
        f"Q{at(88, a + 5)} {at(96, a + 8.5)}{arc(96, at(96, a + 14))}"
        f"Q{at(88, a + 17.5)} {at(78, a + 17.5)}{arc(8, at(78, a + 27.5), clockwise=False)}"
        for a in (22.5 * k for k in range(16))
    ]
    holes = [disc(15, *polar(45, 60 * k)) for k in range(6)]
    return svg("A gear of sixteen teeth", "#5b7fa6", f"M{at(78, 5)}", *teeth, "Z", disc(13), *holes)


def wheel() -> str:
    windows = [
        f"M{at(78, a + 18)}{arc(78, at(78, a + 54))}C{at(78, a + 76)} {at(28, a + 62)} {at(28, a + 36)}"
        f"C{at(28, a + 10)} {at(78, a - 4)} {at(78, a + 18)}Z"
        for a in range(0, 360, 72)
    ]
    return svg("A wheel of radius 96 with five spokes", "#4d8f6f", disc(96), disc(9), *windows)


def main() -> None:
    makers = {
        "obj": [link, ring, mug, hook, die, bowl, peg, bore, octopus],
        "bpt": [vase],
        "json": [torus, trefoil],
        "svg": [cam, gear, wheel],
    }
    for extension, models in makers.items():
        for model in models:
            Path(__file__).with_name(f"{model.__name__}.{extension}").write_text(model())


if __name__ == "__main__":
    main()
