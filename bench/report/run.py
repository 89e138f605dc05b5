"""Runs the benchmarks and writes report.md, its plots and results.json."""

import argparse
import json
import os
import platform
import re
import shlex
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import plots
from results import Results, run
from sections import SECTIONS
from tables import Section, plain

ROOT = Path(__file__).resolve().parents[2]
MANUAL = ROOT / "docs/benchmarks.md"
PLACE = re.compile(r"(<!-- figures: (\w+) -->\n).*?(<!-- end -->)", re.S)
PASSED_ON = """passed on to sleve-bench:
  --cases PATH     a folder of cases, or one NAME.expected (repeatable)
  --models A B     two model files, run at seeded poses (repeatable)
  --data FOLDER    where the cases' models are, if not beside them or in ../data
  --bundled        run the bundled cases as well as those given
  --focus CASE     the case for the benchmarks that take just one (default: the first)
  --seconds S      how long to repeat each list of queries
  --patience S     when to cut a slow method short
  --smoke          tiny settings, which only show that everything runs"""


def first_match(pattern: str, path: Path, otherwise: str) -> str:
    match = re.search(pattern, path.read_text(), re.M) if path.exists() else None
    return match[1] if match else otherwise


def describe_machine(program: Path) -> str:
    processor = first_match(r"^model name\s*: (.*)", Path("/proc/cpuinfo"), platform.machine())
    vectors = first_match(r"^flags.*\b(avx512f)\b", Path("/proc/cpuinfo"), "") and " with AVX-512"
    system = first_match(r'^PRETTY_NAME="(.*)"', Path("/etc/os-release"), platform.system())
    compiler = first_match(r"^CMAKE_CXX_COMPILER:\w+=(.*)", program.parents[1] / "CMakeCache.txt", "c++")
    version = subprocess.run([compiler, "--version"], capture_output=True, text=True, check=False).stdout
    return f"{processor}{vectors}, {os.cpu_count()} cores; {system}; {version.splitlines()[0]}"


def write_whole(path: Path, content: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(path.name + ".partial")
    partial.write_text(content, encoding="utf-8")
    partial.replace(path)


def write_section(section: Section, page: Path, plot_folder: str) -> str:
    """Writes the plots into a folder beside the page, and returns the Markdown."""
    blocks = [block for block in section.blocks if block]
    for name, plot in section.plots.items():
        if plot.series:
            write_whole(page.parent / plot_folder / f"{name}.svg", plots.svg(plot))
            blocks.append(f"![{plain(plot.title)}]({plot_folder}/{name}.svg)")
    return "\n\n".join(blocks)


def write_report(results: Results, page: Path) -> str:
    parts = ["# Benchmarks"]
    for heading, make in SECTIONS.values():
        if body := write_section(make(results), page, "plots"):
            parts += [f"## {heading}", body]
    report = "\n\n".join(parts) + "\n"
    write_whole(page, report)
    return report


def update_manual(results: Results) -> None:
    def fill(place: re.Match[str]) -> str:
        body = write_section(SECTIONS[place[2]][1](results), MANUAL, "benchmarks")
        return f"{place[1]}\n{body or 'This run did not measure it.'}\n\n{place[3]}"

    for stale in (MANUAL.parent / "benchmarks").glob("*.svg"):
        stale.unlink()
    write_whole(MANUAL, PLACE.sub(fill, MANUAL.read_text(encoding="utf-8")))


def read_results(path: Path) -> Results:
    try:
        return Results(**json.loads(path.read_text(encoding="utf-8")))
    except (TypeError, ValueError) as error:
        raise OSError(f"{path} is not the results.json of a run") from error


def parse_arguments() -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(
        "scripts/bench",
        description=__doc__,
        epilog=PASSED_ON,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--program", type=Path, default=ROOT / "build/bench/bin/sleve-bench", help="the suite")
    parser.add_argument("--filter", default=".", metavar="REGEX", help="run only benchmarks whose names match")
    parser.add_argument("--output", type=Path, default=ROOT / "build/bench/report", metavar="FOLDER")
    parser.add_argument("--replay", type=Path, metavar="JSON", help="report a results.json, and run nothing")
    parser.add_argument("--docs", action="store_true", help="also rewrite the figures of docs/benchmarks.md")
    options, passed_on = parser.parse_known_args()
    if options.docs and ("--smoke" in passed_on or options.filter != "."):
        parser.error("--docs needs a whole run, without --smoke or --filter")
    return options, passed_on


def main() -> int:
    options, passed_on = parse_arguments()
    options.output.mkdir(parents=True, exist_ok=True)
    if options.replay:
        results = read_results(options.replay)
    else:
        results = run([str(options.program), *passed_on], options.filter)
        results.machine = describe_machine(options.program.resolve())
        results.command = shlex.join(["scripts/bench", *sys.argv[1:]])
        write_whole(options.output / "results.json", json.dumps(asdict(results), indent=1))
    report = write_report(results, options.output / "report.md")
    print(re.sub(r"\n!\[.*\n", "", report))
    print(f"Tables and plots: {options.output / 'report.md'}")
    if options.docs:
        update_manual(results)
    return 1 if results.failures else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, json.JSONDecodeError) as error:
        print(f"scripts/bench: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
