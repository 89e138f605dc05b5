"""`enclose` and `tessellate`, and the files that they write."""

import math
import os
import resource
import subprocess
import unittest
from xml.etree import ElementTree

from running import FILES, PROGRAM, CommandTest

SVG = "{http://www.w3.org/2000/svg}"


def object_points(obj: str) -> dict[str, list[list[float]]]:
    objects: dict[str, list[list[float]]] = {}
    for keyword, *words in map(str.split, obj.splitlines()):
        if keyword == "o":
            points = objects[words[0]] = []
        elif keyword == "v":
            points.append([float(word) for word in words])
    return objects


class Constructions(CommandTest):
    def test_a_curve_lies_between_left_and_right(self) -> None:
        sleve = self.answer("enclose", "parabola.json", "--tol", 0.01)
        self.assertEqual(len(sleve["left"]), len(sleve["right"]))
        for (left_x, left_y), (right_x, right_y) in zip(sleve["left"], sleve["right"]):
            self.assertGreaterEqual(left_y, left_x * (2 - left_x) - 1e-12)
            self.assertLessEqual(right_y, right_x * (2 - right_x) + 1e-12)
            self.assertLessEqual(math.dist((left_x, left_y), (right_x, right_y)), 0.01)

    def test_a_sphere_lies_between_outer_and_inner(self) -> None:
        self.answer("enclose", "ball.json", "--tol", 0.05, "-o", "shell.OBJ")
        sheets = object_points(self.read("shell.OBJ"))
        self.assertEqual(list(sheets), ["outer", "inner"])
        self.assertEqual(len(sheets["outer"]), len(sheets["inner"]))
        for outer, inner in zip(sheets["outer"], sheets["inner"]):
            self.assertTrue(math.hypot(*inner) <= 1 <= math.hypot(*outer))
            self.assertLessEqual(math.dist(outer, inner), 0.05)

    def test_a_tessellation_reads_back_as_a_solid(self) -> None:
        mesh = self.answer("tessellate", "ball.json", "--tol", 0.02, "-o", "a.obj")
        self.assertLessEqual(mesh["error"], 0.02)
        radius = (self.answer("info", "a.obj", "--flat")["volume"] * 3 / (4 * math.pi)) ** (1 / 3)
        self.assertAlmostEqual(radius, 1, delta=0.02)

    def test_an_svg_keeps_its_page_and_its_fill_rule(self) -> None:
        path = '<path fill-rule="evenodd" d="M1 1h4v4h-4zM2 2h2v2h-2z"/>'
        self.write("a.svg", f'<svg width="1in" height="0.5in" viewBox="0 0 12 6">{path}</svg>')
        self.assertEqual(len(self.answers("enclose", "a.svg", "-o", "b.svg")), 2)
        root = ElementTree.fromstring(self.read("b.svg"))
        self.assertEqual(root.get("viewBox"), "0 0 96 48")
        self.assertIn("evenodd", [each.get("fill-rule") for each in root.iter(SVG + "path")])
        info = self.answer("info", "b.svg")
        self.assert_near(info["min"] + info["max"], [8, 8, 0, 40, 40, 0], 1e-3)


class WholeOrNothing(CommandTest):
    def test_a_failure_leaves_the_old_file_and_nothing_else(self) -> None:
        self.write("old.obj", "old")
        mesh = ("tessellate", "ball.json", "-o")
        self.assert_refused("old.obj: cannot write", *mesh, "old.obj", caps={resource.RLIMIT_FSIZE: 1000})
        self.assert_refused("new.obj: cannot write", *mesh, "new.obj", caps={resource.RLIMIT_FSIZE: 1000})
        self.assert_refused("too fine", *mesh, "old.obj", "--tol", 1e-12)
        self.assert_refused("absent/a.obj: cannot write", *mesh, "absent/a.obj")
        self.assert_refused("must end in .svg or .obj", *mesh, "a.png")
        self.assert_refused("cannot be drawn as SVG", *mesh, "a.svg")
        self.assert_refused("would replace an input", "tessellate", "cube.obj", "-o", "./cube.obj")
        left = {path.name: path.read_text() for path in self.folder.iterdir()}
        self.assertEqual(left, FILES | {"old.obj": "old"})

    def test_a_replaced_file_keeps_its_links_and_its_mode(self) -> None:
        old = self.folder / self.write("old.obj", "old")
        old.chmod(0o640)
        (self.folder / "link.obj").symlink_to("old.obj")
        self.answer("tessellate", "parabola.json", "-o", "link.obj")
        self.assertEqual(list(object_points(old.read_text())), ["mid"])
        self.assertEqual(old.stat().st_mode & 0o777, 0o640)

    @unittest.skipIf(os.geteuid() == 0, "no file is read-only to root")
    def test_a_read_only_file_is_kept(self) -> None:
        (self.folder / self.write("old.obj", "old")).chmod(0o444)
        self.assert_refused("old.obj: cannot write", "tessellate", "parabola.json", "-o", "old.obj")

    def test_answers_that_cannot_be_written_are_an_error(self) -> None:
        with open(self.folder / "pea.json") as unwritable:
            words = [PROGRAM, "info", "ball.json"]
            run = subprocess.run(words, cwd=self.folder, stdout=unwritable, stderr=subprocess.PIPE, text=True)
        self.assertEqual((run.returncode, run.stderr), (2, "sleve: cannot write to standard output\n"))


if __name__ == "__main__":
    unittest.main()
