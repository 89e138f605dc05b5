"""Runs sleve-bench, showing progress, and holds what it measured."""

import json
import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

Figures = dict[str, float]

# Google Benchmark adds its own settings to a name.
NAME_SUFFIX = "/iterations:1/manual_time"
BOOKKEEPING = {"family_index", "per_family_instance_index", "repetitions", "repetition_index", "threads"}
ENTRY = re.compile(r'\{\n +"name": .*?\n    \}', re.S)
SECONDS_UNTIL_HUNG = 120


@dataclass
class Results:
    machine: str = ""
    command: str = ""
    seconds: float = 0
    figures: dict[str, Figures] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)

    def family(self, name: str) -> dict[tuple[str, ...], Figures]:
        """The benchmarks NAME/A/B/..., by (A, B, ...), in the order in which they ran."""
        paths = ((full.split("/"), figures) for full, figures in self.figures.items())
        return {tuple(path[1:]): figures for path, figures in paths if path[0] == name}

    def record(self, name: str, entry: dict[str, Any]) -> str:
        """Keeps one entry of Google Benchmark's JSON, and describes it in a few words."""
        if message := str(entry.get("error_message", "")):
            if not message.startswith("skipped"):
                self.failures[name] = message
            return message
        numbers = {k: v for k, v in entry.items() if isinstance(v, (int, float)) and k not in BOOKKEEPING}
        numbers["median"] = numbers.pop("real_time")
        self.figures[name] = numbers
        return f"{numbers['median']:10.2f} µs"


def entries(chunks: Iterable[str]) -> Iterator[dict[str, Any]]:
    """Yields each benchmark's entry as soon as it is whole, long before the document is."""
    text = ""
    for chunk in chunks:
        text += chunk
        while match := ENTRY.search(text):
            yield json.loads(match[0])
            text = text[match.end() :]


def list_benchmarks(command: list[str], pattern: str) -> list[str]:
    listing = [*command, f"--benchmark_filter={pattern}", "--benchmark_list_tests=true"]
    done = subprocess.run(listing, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode != 0:
        sys.exit(2)
    return [line.removesuffix(NAME_SUFFIX) for line in done.stdout.splitlines()]


def run_until_stopped(command: list[str], names: list[str]) -> Iterator[dict[str, Any]]:
    """Yields an entry for each name in turn. If the program dies or hangs, the last entry says so."""
    literal = (re.sub(r"[][\\.^$*+?(){}|]", r"\\\g<0>", name) for name in names)
    flags = [f"--benchmark_filter=^({'|'.join(literal)}){NAME_SUFFIX}$", "--benchmark_format=json"]
    with subprocess.Popen([*command, *flags], stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        pipe = process.stdout.fileno()
        stream = entries(chunk.decode(errors="replace") for chunk in iter(lambda: os.read(pipe, 65536), b""))
        for _ in names:
            watchdog = threading.Timer(SECONDS_UNTIL_HUNG, process.kill)
            watchdog.daemon = True
            watchdog.start()
            entry = next(stream, None)
            watchdog.cancel()
            if entry is None:
                yield {"error_message": f"the program stopped with status {process.wait()}"}
                return
            yield entry
        process.communicate()


def run(command: list[str], pattern: str) -> Results:
    results = Results()
    names = list_benchmarks(command, pattern)
    start, done = time.monotonic(), 0
    while done < len(names):
        for entry in run_until_stopped(command, names[done:]):
            name = names[done]
            done += 1
            results.seconds = time.monotonic() - start
            progress = f"[{done:3}/{len(names)}] {results.seconds:4.0f} s"
            print(f"{progress}  {name:<48}{results.record(name, entry)}", file=sys.stderr, flush=True)
    return results
