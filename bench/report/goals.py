"""Holds a run against the project's goals for speed and size."""

from collections.abc import Iterator
from dataclasses import dataclass

from results import Results
from tables import Section, number, table

# The least gains over FCL on meshes within 1e-4: distance and collide at the median, then both at p99.
GAINS_OVER_FCL: dict[str, tuple[float | None, ...]] = {
    "spot-spot": (30, 20, 10, 10),
    "teapot-teapot": (30, 20, 10, 10),
    "bob-blub": (30, 20, 10, 10),
    "rook-pawn": (15, 10, None, None),
    "nested-rings": (15, None, None, None),
}
# The most that a step may take, as a multiple of the rival's: the mean, then p99 if it has a goal.
TIMES_THE_RIVAL: dict[str, tuple[float, ...]] = {
    "pile27": (1, 1.5),
    "pile100": (1, 1.5),
    "rings": (1, 1.5),
    "chess": (3, 3),
    "spawn": (3, 3),
    "crates": (2,),
}
MEGABYTES = {"spot-spot": 1.5, "rook-pawn": 5}


@dataclass
class Goal:
    what: str
    measured: float | None
    least: float | None = None
    most: float | None = None


class Reader:
    def __init__(self, results: Results) -> None:
        self.figures = results.figures

    def get(self, name: str, key: str = "median", unit: float = 1) -> float | None:
        value = self.figures.get(name, {}).get(key)
        return None if value is None else value / unit

    def over(self, top: str, bottom: str, key: str = "median") -> float | None:
        return quotient(self.get(top, key), self.get(bottom, key))


def quotient(top: float | None, bottom: float | None) -> float | None:
    return top / bottom if top is not None and bottom else None


def against_fcl(read: Reader) -> Iterator[Goal]:
    measures = [(query, key) for key in ("median", "p99") for query in ("distance", "collide")]
    for case, gains in GAINS_OVER_FCL.items():
        for (query, key), least in zip(measures, gains):
            if least:
                gain = read.over(f"{query}/{case}/fcl-1e-4", f"{query}/{case}/sleve", key)
                yield Goal(f"{case}: {query}, gain over FCL, {key}", gain, least=least)
    for case, most in MEGABYTES.items():
        ours, theirs = f"distance/{case}/sleve", f"distance/{case}/fcl-1e-4"
        yield Goal(f"{case}: MB of the first shape", read.get(f"rays/{case}/sleve", "MB"), most=most)
        yield Goal(f"{case}: build, gain over FCL", read.over(theirs, ours, "build_ms"), least=1)


def on_one_case(read: Reader, results: Results, case: str) -> Iterator[Goal]:
    yield Goal("AVX2 time over AVX-512's", read.over(f"simd/{case}/AVX2", f"simd/{case}/AVX3"), most=1.6)
    yield Goal("two threads, gain", read.over(f"threads/{case}/1", f"threads/{case}/2"), least=1.8)
    yield Goal("ray time over Embree's", read.over(f"rays/{case}/sleve", f"rays/{case}/embree-1e-4"), most=10)
    gain = read.over(f"contacts/{case}/gimpact-1e-3", f"contacts/{case}/sleve")
    yield Goal("contacts, gain over GImpact", gain, least=6)
    gain = read.over(f"contacts/{case}/gimpact-1e-3", f"contacts/{case}/sleve", "p99")
    yield Goal("contacts, gain over GImpact, p99", gain, least=1)
    for query in ("distance", "contacts"):
        gain = read.over(f"warm/{case}/{query}/cold", f"warm/{case}/{query}/warm")
        yield Goal(f"warm {query}, gain over cold", gain, least=3)
    gain = quotient(read.get(f"refit/{case}", "build_ms"), read.get(f"refit/{case}", unit=1e3))
    yield Goal("refit, gain over a build", gain, least=10)
    sizes = [int(faces) for _, faces in results.family("growth")]
    if large := [faces for faces in sizes if faces >= 100 * sizes[0]]:
        growth = read.over(f"growth/{case}/{large[0]}", f"growth/{case}/{sizes[0]}")
        yield Goal(f"distance time with {large[0] // sizes[0]} times the faces, ratio", growth, most=3)


def elsewhere(read: Reader) -> Iterator[Goal]:
    for motion, what in (("deforming", "with its shapes' build"), ("deforming-prebuilt", "alone")):
        mean_ms = read.get(f"sweep/random-bicubics/{motion}", "mean", 1e3)
        yield Goal(f"deforming sweep {what}, mean ms", mean_ms, most=4.4)
    gain = read.over("intersect/curve-pairs/lib2geom", "intersect/curve-pairs/sleve")
    yield Goal("curve intersection, gain over lib2geom", gain, least=1)
    for scene, least in (("chain", 3), ("pile", 5)):
        gain = quotient(read.get(f"scene/{scene}", "host_mean"), read.get(f"scene/{scene}", "mean"))
        yield Goal(f"{scene}: step, gain over GImpact", gain, least=least)
    yield Goal("helix of 20 segments, ms", read.get("channel/paper/20", unit=1e3), most=50)


def in_games(read: Reader) -> Iterator[Goal]:
    for scene, limits in TIMES_THE_RIVAL.items():
        for key, most in zip(("mean", "p99"), limits):
            times = read.over(f"game/{scene}/sleve", f"game/{scene}/rival", key)
            yield Goal(f"{scene}: step time over the rival's, {key}", times, most=most)
        errors = [read.get(f"game/{scene}/sleve", key, 0.01) for key in ("overlap", "gap")]
        yield Goal(f"{scene}: overlap or gap, %", max((e for e in errors if e is not None), default=None), most=0.1)
    for scene in ("hills", "cam", "gears", "tumble"):
        times = quotient(read.get(f"scene/{scene}", "mean"), read.get(f"scene/{scene}", "host_mean"))
        yield Goal(f"{scene}: step time over Box2D's own shapes'", times, most=2)


def goals(results: Results) -> Section:
    read = Reader(results)
    every = [*against_fcl(read), *on_one_case(read, results, "spot-spot"), *elsewhere(read), *in_games(read)]
    rows = []
    for goal in every:
        if goal.measured is not None:
            met = (goal.least or 0) <= goal.measured <= (goal.most or goal.measured)
            aim = f"≥ {goal.least:g}" if goal.least else f"≤ {goal.most:g}"
            rows.append([goal.what, aim, number(goal.measured), "met" if met else "short"])
    return Section([table(["measure", "goal", "measured", "verdict"], rows)])
