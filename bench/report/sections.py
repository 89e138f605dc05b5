"""Turns each family of benchmarks into tables and plots."""

import math
from collections.abc import Callable

from goals import goals
from plots import Plot
from results import Figures, Results
from tables import Section, count, label, number, plain, ratio, table, wrong

TIME = "median time, µs"
BASELINES = ("hull", "obb", "aabb")


def beside_peers(results: Results, family: str) -> str:
    runs = results.family(family)
    header = ["case", "method", "median µs", "÷ Sleve", "p99 µs", "÷ Sleve", "error", "wrong", "unfinished"]
    rows = []
    for (case, method), run in runs.items():
        ours = None if method == "sleve" else runs.get((case, "sleve"))
        times = [number(run["median"]), ratio(run, ours), number(run.get("p99")), ratio(run, ours, "p99")]
        quality = [number(run.get("error")), wrong(run), count(run.get("unfinished") or None)]
        cut_short = f" (first {count(run['queries'])})" if ours and run["queries"] < ours["queries"] else ""
        rows.append(["" if ours else case, label(method) + cut_short, *times, *quality])
    return table(header, rows, names=2)


def peer_section(family: str, title: str = "") -> Callable[[Results], Section]:
    def section(results: Results) -> Section:
        plot = Plot(title, "", TIME, joined=False)
        for (case, method), run in results.family(family).items():
            plot.add(label(method), case, run["median"])
        return Section([beside_peers(results, family)], {family: plot} if title else {})

    return section


def summary(results: Results) -> Section:
    distance, collide = results.family("distance"), results.family("collide")
    rows = []
    for case in dict.fromkeys(case for case, _ in [*distance, *collide]):
        row = [case]
        for runs in (distance, collide):
            ours, fcl = runs.get((case, "sleve")), runs.get((case, "fcl-1e-4"))
            row += [number(ours["median"] if ours else None), ratio(fcl, ours), ratio(fcl, ours, "p99")]
        rows.append(row + [wrong(collide.get((case, method), {})) for method in ("sleve", "fcl-1e-4")])
    gains = ["gain, median", "gain, p99"]
    header = ["case", "distance µs", *gains, "collide µs", *gains, "wrong verdicts", "FCL's"]
    return Section([table(header, rows)])


def host_figures(run: Figures) -> Figures:
    return {key.removeprefix("host_"): value for key, value in run.items() if key.startswith("host_")}


def host_name(run: Figures) -> str:
    return "Bullet" if run["dimension"] == 3 else "Box2D"


def scenes(results: Results) -> Section:
    rows, outcomes = [], []
    for (scene,), run in results.family("scene").items():
        host = host_figures(run)
        times = [cell for key in ("mean", "p99") for cell in (number(run[key]), number(host[key]), ratio(host, run, key))]
        rows.append([scene, host_name(run), f"{run['played']:.3g} of {run['length']:g}", *times])
        for key in run:
            if key.startswith("gauge:"):
                values = (count(v) if v % 1 == 0 else number(v) for v in (run[key], host.get(key, math.nan)))
                outcomes.append([scene, key.removeprefix("gauge:"), *values])
    header = ["scene", "host", "seconds played", "mean µs", "host's", "gain", "p99 µs", "host's", "gain"]
    return Section([table(header, rows, names=2), table(["scene", "measure", "Sleve", "host"], outcomes, names=2)])


def games(results: Results) -> Section:
    runs = results.family("game")
    times, outcomes = [], []
    for (scene, collider), ours in runs.items():
        rival = runs.get((scene, "rival"))
        if collider != "sleve" or not rival:
            continue
        times.append([scene])
        for key in ("mean", "p99", "worst"):
            times[-1] += [number(ours[key] / 1e3), number(rival[key] / 1e3), ratio(ours, rival, key)]
        errors = [number(100 * run[key]) for key in ("overlap", "gap") for run in (ours, rival)]
        outcomes.append([scene, *errors, count(ours["lost"]), count(rival["lost"]), count(ours["out_of_budget"])])
    speed = [name for key in ("mean", "p99", "worst") for name in (f"{key} ms", "rival's", "÷ rival")]
    quality = ["overlap %", "rival's", "gap %", "rival's", "lost", "rival's", "out of budget"]
    return Section([table(["scene", *speed], times), table(["scene", *quality], outcomes)])


def losses(results: Results) -> Section:
    """Every comparison in which a peer was quicker, so that the page cannot leave one out."""
    rows = []
    for family in ("distance", "collide", "contacts", "rays", "intersect", "game"):
        runs = results.family(family)
        for (case, method), run in runs.items():
            ours = runs.get((case, "sleve"), run)
            gains = [ratio(ours, run, key) if run[key] < ours[key] else "" for key in ("median", "p99")]
            if any(gains):
                rows.append([family, case, label(method), *gains])
    for (scene,), run in results.family("scene").items():
        host = host_figures(run)
        gains = [ratio(run, host, key) if host[key] < run[key] else "" for key in ("median", "p99")]
        if any(gains):
            rows.append(["physics", scene, host_name(run), *gains])
    header = ["benchmark", "case", "quicker peer", "at the median", "at p99"]
    if not rows and results.family("distance"):
        return Section(["No peer was quicker in this run."])
    return Section([table(header, rows, names=3)])


def footprint(results: Results) -> Section:
    methods: dict[tuple[str, ...], Figures] = {}
    for family, suffix in (("distance", ""), ("collide", ""), ("rays", ", first shape")):
        for (case, method), run in results.family(family).items():
            if "MB" in run:
                methods.setdefault((case + suffix, method), run)
    cases = list(dict.fromkeys(case for case, _ in methods))
    rows = []
    for (case, method), run in sorted(methods.items(), key=lambda item: cases.index(item[0][0])):
        name = case if method == "sleve" or (case, "sleve") not in methods else ""
        rows.append([name, label(method), count(run.get("triangles")), number(run["MB"]), number(run["build_ms"])])
    return Section([table(["case", "method", "triangles", "MB", "build ms"], rows, names=2)])


def accuracy(results: Results) -> Section:
    plot = Plot("", "widest bracket (Sleve) or worst error (FCL), as a fraction of size", TIME)
    rows = []
    for (case, method, tolerance), run in results.family("accuracy").items():
        plot.title = f"Time of a distance query against its accuracy: {case}"
        achieved = run.get("bracket", run["error"])
        plot.add(label(method), achieved, run["median"])
        figures = [number(achieved), number(run["median"]), number(run["p99"])]
        rows.append([label(method), tolerance, *figures, count(run.get("unfinished") or None), number(run.get("MB"))])
    header = ["method", "tolerance", "achieved", "median µs", "p99 µs", "unfinished", "MB"]
    return Section([table(header, rows)], {"accuracy": plot})


def baseline_wins(groups: dict[tuple[str, str], dict[str, Figures]]) -> str:
    """Names each gap at which a baseline finishes sooner than one of Sleve's own bounds."""
    sentences = []
    for ours in ("automatic", "slefe", "shell"):
        wins: dict[str, list[str]] = {}
        for (case, gap), runs in groups.items():
            finished = (name for name in BASELINES if name in runs and not runs[name]["unfinished"])
            best = min(finished, key=lambda name: runs[name]["median"], default="")
            if best and ours in runs and runs[best]["median"] < runs[ours]["median"]:
                wins.setdefault(plain(case), []).append(f"{gap} ({best}, {ratio(runs[ours], runs[best])})")
        places = "; ".join(f"on {case}: {', '.join(gaps)}" for case, gaps in wins.items())
        sentences.append(f"- A baseline beats `{ours}` {places}." if wins else f"- No baseline beats `{ours}`.")
    return "\n".join(sentences) if groups else ""


def bounds(results: Results) -> Section:
    groups: dict[tuple[str, str], dict[str, Figures]] = {}
    for (case, gap, bound), run in results.family("bounds").items():
        groups.setdefault((case, gap), {})[bound] = run
    names = list(dict.fromkeys(bound for runs in groups.values() for bound in runs))

    def cell(run: Figures | None) -> str:
        if run is None:
            return ""
        return f"{number(run['median'])} ({count(run['pieces'])}){' †' if run['unfinished'] else ''}"

    rows = ([case, gap, *(cell(runs.get(name)) for name in names)] for (case, gap), runs in groups.items())
    section = Section([table(["case", "gap", *names], rows, names=2), baseline_wins(groups)])
    for (case, gap), runs in groups.items():
        kind = "curves" if case in ("curves", "nested-curves") else "patches"
        for key, what, unit in (("median", "time", TIME), ("pieces", "pairs", "median pairs of pieces")):
            fresh = Plot(f"Bounds of {kind}: {what} against the gap", "gap, as a fraction of size", unit)
            for bound, run in runs.items():
                section.plots.setdefault(f"bounds-{kind}-{what}", fresh).add(bound, gap, run[key])
    return section


def widths(results: Results) -> Section:
    section = Section()
    rows: dict[tuple[str, str], dict[str, Figures]] = {}
    for (kind, volume, depth), run in results.family("width").items():
        rows.setdefault((kind, volume), {})[depth] = run
        fresh = Plot(f"Width of the volume around a piece of a {kind}", "depth of subdivision", "median width", first_style=1)
        section.plots.setdefault(f"width-{kind}", fresh).add(volume, depth, run["width"])
    depths = list(dict.fromkeys(depth for runs in rows.values() for depth in runs))
    lines = []
    for (kind, volume), runs in rows.items():
        # A hull is its control points: only measuring its width takes time.
        cost = "none" if volume == "hull" else number(list(runs.values())[-1]["median"])
        lines.append([kind, volume, cost, *(number(runs.get(depth, {}).get("width")) for depth in depths)])
    section.blocks.append(table(["piece", "volume", "build µs", *(f"depth {d}" for d in depths)], lines, names=2))
    return section


def growth(results: Results) -> Section:
    runs = results.family("growth")
    first: Figures = next(iter(runs.values()), {})
    plot = Plot("", "faces of the cage", "multiple of the coarsest cage's")
    rows = []
    for (case, faces), run in runs.items():
        plot.title = f"Growth with the number of faces: {case}"
        for name, key in (("distance", "median"), ("collide", "collide"), ("build", "build_ms"), ("memory", "MB")):
            plot.add(name, int(faces), run[key] / first[key])
        times = [number(run["median"]), ratio(run, first), number(run["collide"]), ratio(run, first, "collide")]
        costs = [number(run[key] * scale) for key in ("build_ms", "MB") for scale in (1, 1e3 / int(faces))]
        rows.append([count(int(faces)), *times, *costs, count(run["wrong"])])
    header = ["faces", "distance µs", "÷ first", "collide µs", "÷ first"]
    header += ["build ms", "µs a face", "MB", "kB a face", "wrong"]
    return Section([table(header, rows, names=0)], {"growth": plot})


def hardware(results: Results) -> Section:
    targets, threads = results.family("simd"), results.family("threads")
    best, single = next(iter(targets.values()), None), next(iter(threads.values()), None)
    by_target = [
        [target, number(run["median"]), ratio(run, best), number(run["collide"]), ratio(run, best, "collide")]
        for (_, target), run in targets.items()
    ]
    by_threads = [[n, number(run["median"]), ratio(single, run)] for (_, n), run in threads.items()]
    return Section(
        [
            table(["target", "distance µs", "÷ first", "collide µs", "÷ first"], by_target),
            table(["threads", "µs a query", "gain"], by_threads),
        ]
    )


def resting(results: Results) -> Section:
    runs = results.family("resting")
    at_rest, deep = [], []
    for (case, query, start), run in runs.items():
        cold, warm = (runs.get((case, "distance", key)) for key in ("cold", "warm"))
        again, held = (runs.get((case, "contacts", key)) for key in ("warm", "real-time"))
        if (query, start) == ("contacts", "cold") and cold and warm and again:
            tail = [number(run["p99"]), ratio({"median": run["p99"]}, cold)]
            at_rest.append([case, number(run["median"]), ratio(run, cold), *tail, number(again["median"]), ratio(again, warm)])
        if start == "deep" and held:
            times = [number(run["median"]), number(run["p99"]), number(held["p99"])]
            deep.append([case, *times, f"{count(held['unfinished'])} of {count(held['queries'])}"])
    return Section(
        [
            table(["at rest", "median µs", "÷ distance", "p99 µs", "÷ its median", "warm µs", "÷ distance"], at_rest),
            table(["10% deep", "median µs", "p99 µs", "p99 µs, real time", "out of budget"], deep),
        ]
    )


def coherence(results: Results) -> Section:
    runs = results.family("warm")
    warm = []
    for (case, query, start), run in runs.items():
        if start == "warm" and (cold := runs.get((case, query, "cold"))):
            warm.append([case, query, number(cold["median"]), number(run["median"]), ratio(cold, run)])
    refit = [
        [case, number(1e3 * run["build_ms"]), number(run["median"]), ratio({"median": 1e3 * run["build_ms"]}, run)]
        for (case,), run in results.family("refit").items()
    ]
    return Section(
        [
            table(["case", "query", "cold µs", "warm µs", "gain"], warm, names=2),
            table(["first shape of", "build µs", "refit µs", "gain"], refit),
        ]
    )


def sweeps(results: Results) -> Section:
    times, counts = ["median", "mean", "p99"], ["queries", "hits", "overlapping", "unfinished"]
    rows = (
        [*name, *(number(run[key]) for key in times), *(count(run[key]) for key in counts)]
        for name, run in results.family("sweep").items()
    )
    return Section([table(["case", "motion", *(f"{key} µs" for key in times), *counts], rows, names=2)])


def channels(results: Results) -> Section:
    rows = []
    for (settings, segments), run in results.family("channel").items():
        time = run["median"] / 1e3
        rows.append([settings, segments, number(time), number(time / int(segments)), count(run["pieces"])])
    return Section([table(["settings", "segments", "ms", "ms a segment", "pieces"], rows)])


def about_the_run(results: Results) -> Section:
    lines = [f"- Machine: {results.machine}", f"- Command: `{results.command}`, which ran for {results.seconds:.0f} s"]
    lines += [f"- **Failed**: {plain(name)}: {plain(reason)}" for name, reason in results.failures.items()]
    return Section(["\n".join(lines)])


# By the name that marks the section's place in docs/benchmarks.md: its heading in a report, and its maker.
SECTIONS: dict[str, tuple[str, Callable[[Results], Section]]] = {
    "run": ("This run", about_the_run),
    "goals": ("Goals (on spot-spot, unless a case is named)", goals),
    "summary": ("Against FCL on meshes within 1e-4", summary),
    "losses": ("Where a peer is quicker", losses),
    "distance": ("Distance", peer_section("distance", "Time of a distance query")),
    "collide": ("Collision", peer_section("collide", "Time of a collision query")),
    "footprint": ("Memory and build time", footprint),
    "accuracy": ("Time against accuracy", accuracy),
    "contacts": ("Contacts on crossing poses", peer_section("contacts")),
    "resting": ("Resting contacts", resting),
    "coherence": ("Warm starts and refits", coherence),
    "rays": ("Rays", peer_section("rays")),
    "sweeps": ("Sweeps", sweeps),
    "intersect": ("Intersections of curves", peer_section("intersect")),
    "scenes": ("Physics", scenes),
    "games": ("Bullet against convex hulls", games),
    "widths": ("Widths of the bounding volumes", widths),
    "bounds": ("Bounding volumes in a query: median µs (pairs of pieces)", bounds),
    "growth": ("Growth", growth),
    "hardware": ("SIMD targets and threads", hardware),
    "channels": ("Channels", channels),
}
