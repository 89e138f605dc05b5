"""Runs the `sleve` program that $SLEVE names, in a scratch folder for each test."""

import json
import os
import resource
import subprocess
import tempfile
import unittest
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

PROGRAM = os.path.abspath(os.environ["SLEVE"])
SANITIZED = bool(os.environ.get("SLEVE_SANITIZE"))
MODELS = Path(__file__).resolve().parents[2] / "demos" / "models"
MEBIBYTE = 1 << 20

Answer = dict[str, Any]
Word = object

FILES = {
    "ball.json": '{"spheres": [{"radius": 1}]}',
    "pea.json": '{"spheres": [{"radius": 0.1}]}',
    # x = 2 t and y = x (2 - x).
    "parabola.json": '{"curves": [{"points": [[0, 0], [1, 2], [2, 0]]}]}',
    "cube.obj": "".join(f"v {x} {y} {z}\n" for x in (-1, 1) for y in (-1, 1) for z in (-1, 1))
    + "f 1 2 4 3\nf 5 7 8 6\nf 1 5 6 2\nf 3 4 8 7\nf 1 3 7 5\nf 2 6 8 4\n",
}


def shifted(x: float) -> str:
    return f"{x} 0 0 0 0 0 1"


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        for name, text in FILES.items():
            self.write(name, text)

    def write(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text)
        return name

    def read(self, name: str) -> str:
        return (self.folder / name).read_text()

    def sleve(
        self, *words: Word, stdin: str = "", caps: Mapping[int, int] = {}
    ) -> "subprocess.CompletedProcess[str]":
        def apply_caps() -> None:
            for kind, cap in caps.items():
                resource.setrlimit(kind, (cap, cap))

        return subprocess.run(
            [PROGRAM, *map(str, words)],
            cwd=self.folder,
            input=stdin,
            capture_output=True,
            text=True,
            preexec_fn=apply_caps,
        )

    def answers(self, *words: Word, stdin: str = "") -> list[Answer]:
        run = self.sleve(*words, "--json", stdin=stdin)
        self.assertEqual((run.returncode, run.stderr), (0, ""))
        return [json.loads(line) for line in run.stdout.splitlines()]

    def answer(self, *words: Word) -> Answer:
        (only,) = self.answers(*words)
        return only

    def assert_refused(self, cause: str, *words: Word, caps: Mapping[int, int] = {}) -> None:
        """Exit status 2, no answer, and one line that holds `cause`."""
        with self.subTest(cause):
            run = self.sleve(*words, caps=caps)
            self.assertEqual((run.returncode, run.stdout), (2, ""), run.stderr)
            self.assertRegex(run.stderr, r"\Asleve: [^\n]+\n\Z")
            self.assertIn(cause, run.stderr)

    def assert_near(self, found: Sequence[float], expected: Sequence[float], within: float = 1e-5) -> None:
        self.assertEqual(len(found), len(expected))
        for a, b in zip(found, expected):
            self.assertAlmostEqual(a, b, delta=within)

    def assert_brackets(self, answer: Answer, truth: float, width: float) -> None:
        self.assertTrue(answer["lower"] <= truth <= answer["upper"], answer)
        self.assertLessEqual(answer["upper"] - answer["lower"], width)
        self.assertEqual(answer["status"], "converged")
