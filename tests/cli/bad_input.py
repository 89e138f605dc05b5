"""Bad input gets one line and exit status 2, also past the limits and under caps on memory and time."""

import os
import resource
import unittest

from running import MEBIBYTE, SANITIZED, CommandTest, shifted

TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
BALLS = ("distance", "ball.json", "ball.json")


def ring(count: int) -> str:
    return "".join(f"v {k} {k * k} 0\n" for k in range(count))


class BadInput(CommandTest):
    def test_models(self) -> None:
        self.assert_refused("absent.obj: cannot open", "distance", "ball.json", "absent.obj")
        self.assert_refused("two?lines: cannot open", "info", "two\nlines")
        for name, text, cause in (
            ("a.obj", TRIANGLE + "f 1 2 4\n", ":4: vertex index 4 is out of range"),
            ("a.obj", "v 0 nan 0\n", ":1: 'nan' is not a finite number"),
            ("a.obj", "", ": the file is empty"),
            ("a.obj", TRIANGLE, ": the model is empty"),
            ("a.obj", TRIANGLE + "f 1 2 3\nt hole 1/0/0 0\n", ": the cage has no surface"),
            ("a.bpt", "1\n3 3\n0 0 0\n", ":3: the file ends before point 2"),
            ("a.json", '{"curves": [{"points": [[0, 0], [1, 1]], "weights": [1, 0]}]}', ": curves[0]: "),
            ("a.svg", '<svg>\n<path d="M0 0L1"/></svg>', ":2: in 'path'"),
        ):
            self.assert_refused(name + cause, "collide", self.write(name, text), "ball.json")

    def test_a_bad_row_stops_the_list_before_any_answer(self) -> None:
        for row, cause in (
            ("1 2 3 0 0 0 0", "the quaternion is zero"),
            ("1 2 3", "expected 7 numbers"),
            ("nan 0 0 0 0 0 1", "'nan' is not a finite number"),
            ("1e200 0 0 0 0 0 1", "'1e200' is beyond the limit"),
        ):
            self.assert_refused(f"p:2: {cause}", *BALLS, "--poses", self.write("p", f"{shifted(3)}\n{row}\n"))
            self.assert_refused(cause, *BALLS, "--pose", row)
        self.assert_refused("direction is zero", "raycast", "ball.json", "--ray", "1 2 3 0 0 0")

    def test_usage(self) -> None:
        self.assert_refused("a command is needed")
        self.assert_refused("'distanse' is no command", "distanse")
        self.assert_refused("B is required", "distance", "ball.json")
        self.assert_refused("--rays FILE", "raycast", "ball.json")
        self.assert_refused("--margin: must not be negative", "contacts", *BALLS[1:], "--margin", -1)
        for cause, *flags in (
            ("--tol: must be positive", "--tol", "-1"),
            ("--tol: must be positive", "--tol", "0"),
            ("--tol: 'nan'", "--tol", "nan"),
            ("--clearance: must not be negative", "--clearance", "-1"),
            ("--repeat: must be at least 1", "--repeat", "0"),
            ("--threads: 'all'", "--threads", "all"),
            ("--bound: 'sphere'", "--bound", "sphere"),
            ("--fast", "--fast"),
            ("one pair of quotes", "--pose", *shifted(3).split()),
        ):
            self.assert_refused(cause, *BALLS, *flags)


@unittest.skipIf(SANITIZED, "the sanitizers need more address space than the caps allow")
class Limits(CommandTest):
    CAPS = {resource.RLIMIT_AS: 256 * MEBIBYTE, resource.RLIMIT_CPU: 20}

    def test_what_is_past_a_limit_is_refused_by_name(self) -> None:
        uses = "".join(f'<g id="g{k + 1}">' + f'<use href="#g{k}"/>' * 10 + "</g>" for k in range(12))
        fan = "".join(f"f 1 {k} {k + 1} {k + 2}\n" for k in range(2, 6000, 2))
        for name, text, cause in (
            ("a.obj", TRIANGLE + "f 1 2 3\n" * 2_000_001, "more faces than the limit of 2000000"),
            ("a.obj", ring(6001) + fan, "valence 3000; the limit is 1200"),
            ("a.obj", ring(1001) + "f " + " ".join(map(str, range(1, 1002))), "1001 vertices; the limit"),
            ("a.bpt", "2000000000\n3 3\n", "more patches than the limit"),
            ("a.json", '{"curves": [{"points": [' + "[0, 1], " * 16 + "[1, 1]]}]}", "above the limit of 15"),
            ("a.json", "[" * 1_000_000, "levels of nesting"),
            ("a.json", '{"curves": [' + "{}," * 5_000_000 + "{}]}", "more items in a list"),
            ("a.svg", "<svg>" + "<g>" * 100_000 + "</g>" * 100_000 + "</svg>", "levels of nesting"),
            ("a.svg", f'<svg><defs><g id="g0"/>{uses}</defs><use href="#g12"/></svg>', "'use' expanded"),
        ):
            self.assert_refused(cause, "info", self.write(name, text), caps=self.CAPS)
        os.truncate(self.folder / "a.obj", 300 * MEBIBYTE)
        self.assert_refused("limit of 256 MiB", "info", "a.obj", caps=self.CAPS)

    def test_running_out_of_memory_is_one_line(self) -> None:
        self.write("a.json", '{"curves": [' + "{}," * 1_900_000 + "{}]}")
        self.assert_refused("out of memory", "info", "a.json", caps={resource.RLIMIT_AS: 96 * MEBIBYTE})


if __name__ == "__main__":
    unittest.main()
