#!/usr/bin/env python3
"""Runs clang-tidy on the project's sources, or on the files and folders named.

Nearly all of clang-tidy's time goes into the library headers that a file includes, so the files of a
target are joined into as few translation units as their private names allow.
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
PRIVATE_BLOCK = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.M | re.S)
# Formatted code starts a declaration in the first column. Its name is the last word before its body.
DECLARED_NAME = re.compile(r"^(?!template|//|#)\S.*?(\w+)(?:\(| =| ?\{| : |;|\[)", re.M)
FINDING = re.compile(r"^\S+: (?:error|warning): ", re.M)


@dataclass
class Unit:
    flags: tuple[str, ...]
    files: list[Path]
    private_names: set[str]


def parsing_flags(command: str) -> tuple[str, ...]:
    """Keeps the flags that decide what the code means, and drops those of one compiler or one file."""
    words = shlex.split(command)
    flags = [word for word in words if word.startswith(("-D", "-I", "-std="))]
    return (*flags, *(f"-isystem{path}" for word, path in zip(words, words[1:]) if word == "-isystem"))


def private_names(text: str) -> set[str]:
    # Highway compiles a file once for each target by including it again, so one such file to a unit.
    names = {"foreach_target"} if "foreach_target.h" in text else set()
    for block in PRIVATE_BLOCK.findall(text):
        names.update(DECLARED_NAME.findall(block))
    return names


def plan_units(build: Path, wanted: list[Path]) -> list[Unit]:
    units: list[Unit] = []
    seen: set[Path] = set()
    for entry in json.loads((build / "compile_commands.json").read_text()):
        file = Path(entry["file"]).resolve()
        generated = file.is_relative_to(ROOT / "build") or file.is_relative_to(build)
        if generated or file in seen or not any(file.is_relative_to(path) for path in wanted):
            continue
        seen.add(file)
        flags, names = parsing_flags(entry["command"]), private_names(file.read_text())
        for unit in units:
            if (unit.flags, unit.files[0].suffix) == (flags, file.suffix) and not unit.private_names & names:
                unit.files.append(file)
                unit.private_names |= names
                break
        else:
            units.append(Unit(flags, [file], names))
    return units


def findings(flags: tuple[str, ...], files: list[Path]) -> str:
    """What clang-tidy objects to. Files that do not compile together are checked in halves."""
    with tempfile.NamedTemporaryFile("w", suffix=files[0].suffix) as joined:
        joined.writelines(f'#include "{file}"\n' for file in files)
        joined.flush()
        command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", joined.name]
        # One of Highway's targets shows every line of a kernel.
        command += ["--", *flags, "-DHWY_COMPILE_ONLY_STATIC", "-UNDEBUG", "-w"]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    if "[clang-diagnostic-error]" in done.stdout and len(files) > 1:
        clash = next(line for line in done.stdout.splitlines() if "[clang-diagnostic-error]" in line)
        print(f"note: checking {len(files)} files in halves, after {clash}", flush=True)
        half = len(files) // 2
        return findings(flags, files[:half]) + findings(flags, files[half:])
    if done.returncode == 0:
        return ""
    return done.stdout if FINDING.search(done.stdout) else f"clang-tidy failed on {files[0]}:\n{done.stderr}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=[ROOT])
    parser.add_argument("--build", type=Path, default=ROOT / "build/release", help="a configured build folder")
    parser.add_argument("-j", "--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    if not (options.build / "compile_commands.json").exists():
        parser.error(f"{options.build} is not configured: run cmake --preset release")
    units = plan_units(options.build.resolve(), [path.resolve() for path in options.paths])
    if not units:
        parser.error("the build compiles no file among those named")
    units.sort(key=lambda unit: -len(unit.files))
    with ThreadPoolExecutor(options.jobs) as pool:
        report = "".join(pool.map(lambda unit: findings(unit.flags, unit.files), units))
    files = sum(len(unit.files) for unit in units)
    print(f"{report}clang-tidy: {files} files in {len(units)} units, {'failed' if report else 'clean'}")
    return 1 if report else 0


if __name__ == "__main__":
    sys.exit(main())
