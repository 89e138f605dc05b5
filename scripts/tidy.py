#!/usr/bin/env python3
"""Runs clang-tidy, with Clang's warnings, on the project's sources or on the files and folders named.

Nearly all of clang-tidy's time goes into the library headers that a file includes, so it is given the
joined translation units of a unity build.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build/tidy"
INCLUDED = re.compile(r'^#include "(.*)"', re.M)


@dataclass
class Unit:
    flags: list[str]
    files: list[Path]


def configure(with_benchmarks: bool) -> None:
    options = ["-DCMAKE_UNITY_BUILD=ON", f"-DSLEVE_BUILD_BENCH={with_benchmarks}"]
    command = ["cmake", "-S", str(ROOT), "-B", str(BUILD), "--preset", "release", *options]
    if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode != 0:
        sys.exit(2)


def parsing_flags(command: str) -> list[str]:
    """Keeps the flags that decide what the code means, and drops those of one compiler."""
    words = shlex.split(command)
    flags = [word for word in words if word.startswith(("-D", "-I", "-std="))]
    return flags + [f"-isystem{path}" for word, path in zip(words, words[1:]) if word == "-isystem"]


def plan_units(wanted: list[Path]) -> list[Unit]:
    """A file that several targets compile is checked once."""
    units: list[Unit] = []
    seen: set[Path] = set()
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        names = INCLUDED.findall(source.read_text()) if source.parent.name == "Unity" else [source]
        members = [Path(name).resolve() for name in names]
        fresh = [file for file in members if file not in seen and not file.is_relative_to(BUILD)]
        if files := [file for file in fresh if any(map(file.is_relative_to, wanted))]:
            seen.update(files)
            units.append(Unit(parsing_flags(entry["command"]), files))
    return units


def findings(unit: Unit) -> str:
    with tempfile.NamedTemporaryFile("w", suffix=unit.files[0].suffix) as joined:
        joined.writelines(f'#include "{file}"\n' for file in unit.files)
        joined.flush()
        command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", joined.name]
        # One of Highway's targets shows every line of a kernel.
        command += ["--", *unit.flags, "-DHWY_COMPILE_ONLY_STATIC", "-UNDEBUG", "-Wall", "-Wextra", "-Wconversion"]
        # Library templates that nothing instantiates are then not read.
        command.append("-fdelayed-template-parsing")
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode == 0:
        return ""
    return done.stdout or f"clang-tidy failed on {unit.files[0]}:\n{done.stderr}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=[ROOT])
    parser.add_argument("-j", "--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    wanted = [path.resolve() for path in options.paths]
    configure(with_benchmarks=any(path == ROOT or path.is_relative_to(ROOT / "bench") for path in wanted))
    units = sorted(plan_units(wanted), key=lambda unit: -len(unit.files))
    if not units:
        parser.error("the build compiles no file among those named")
    with ThreadPoolExecutor(options.jobs) as pool:
        report = "".join(pool.map(findings, units))
    files = sum(len(unit.files) for unit in units)
    print(f"{report}clang-tidy: {files} files in {len(units)} units, {'failed' if report else 'clean'}")
    return 1 if report else 0


if __name__ == "__main__":
    sys.exit(main())
