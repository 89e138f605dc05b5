"""Each query's keys, frames and signs, against closed forms."""

import json
import math
import os
import unittest

from running import MODELS, CommandTest, shifted


class Answers(CommandTest):
    def test_version_and_help(self) -> None:
        self.assertEqual(self.sleve("--version").stdout, f"sleve {os.environ['SLEVE_VERSION']}\n")
        run = self.sleve("distance", "--help")
        self.assertEqual(run.returncode, 0)
        self.assertIn("--poses", run.stdout)

    def test_info(self) -> None:
        flat = self.answer("info", "cube.obj", "--flat")
        self.assertEqual((flat["patches"], flat["curves"], flat["closed"]), (6, 0, True))
        self.assert_near(flat["min"] + flat["max"] + [flat["volume"]], [-1, -1, -1, 1, 1, 1, 8])
        self.assertGreater(min(flat["bytes"], flat["build_ms"]), 0)
        self.assertLess(self.answer("info", "cube.obj")["volume"], 3)
        self.assertNotIn("volume", self.answer("info", "parabola.json"))

    def test_a_box_without_a_lid_is_solid_on_request(self) -> None:
        box = self.write("a.obj", self.read("cube.obj").removesuffix("f 2 6 8 4\n"))
        sheet = self.answer("info", box, "--flat")
        (hole,) = sheet["openings"]
        self.assertEqual((sheet["closed"], hole["cause"]), (False, "rim"))
        self.assert_near([hole["length"], hole["point"][2]], [8, 1])
        self.assert_near([self.answer("info", box, "--flat", "--solid")["volume"]], [8])
        self.assertTrue(self.answer("closest", box, "--flat", "--solid", "--point", "0 0 0.9")["inside"])
        for flag, verdict in (("--solid", "contained"), ("--solid-a", "separated"), ("--solid-b", "contained")):
            self.assertEqual(self.answer("collide", "pea.json", box, "--flat", flag)["verdict"], verdict)

    def test_info_on_a_closed_shape_without_volume(self) -> None:
        self.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 3 2 1\n")
        run = self.sleve("info", "a.obj", "--flat", "--json")
        self.assertEqual((run.returncode, json.loads(run.stdout)["volume"]), (0, None))

    def test_a_pose_rotates_b_and_then_translates_it(self) -> None:
        self.write("b.json", '{"spheres": [{"center": [3, 0, 0], "radius": 0.5}]}')
        quarter_turn = "0 2 0  0 0 1 1"
        found = self.answer("distance", "ball.json", "b.json", "--pose", quarter_turn, "--tol", 1e-9)
        self.assert_brackets(found, 3.5, 1e-9)
        self.assert_near(found["point_a"] + found["point_b"] + found["normal"], [0, 1, 0, 0, 4.5, 0, 0, 1, 0])

    def test_every_bound_brackets_the_distance(self) -> None:
        torus = MODELS / "torus.json"
        for bound in ("automatic", "slefe", "shell", "hull", "obb", "aabb"):
            flags = ("--pose", shifted(-3), "--tol", 1e-3, "--bound", bound)
            self.assert_brackets(self.answer("distance", torus, torus, *flags), 1, 1e-3)

    def test_flat_applies_to_the_model_that_it_names(self) -> None:
        both = ("distance", "cube.obj", "cube.obj", "--pose", shifted(5))
        self.assert_brackets(self.answer(*both, "--flat"), 3, 1e-5)
        only_a, only_b = self.answer(*both, "--flat-a"), self.answer(*both, "--flat-b")
        self.assert_near([only_a["point_a"][0], only_b["point_b"][0]], [1, 4])
        self.assertGreater(min(only_a["lower"], only_b["lower"]), 3.1)

    def test_collide(self) -> None:
        poses = "\n".join(map(shifted, (2, 1, 0)))
        found = self.answers("collide", "cube.obj", "pea.json", "--flat", "--poses", "-", stdin=poses)
        self.assertEqual([each["verdict"] for each in found], ["separated", "touching", "contained"])

    def test_one_failed_clearance_sets_the_exit_status(self) -> None:
        self.write("poses", f"{shifted(2.5)}\n{shifted(9)}\n")
        for query in ("distance", "collide"):
            for clearance, status, clear in ((0.4, 0, [True, True]), (0.6, 1, [False, True])):
                flags = ("--poses", "poses", "--clearance", clearance, "--json")
                run = self.sleve(query, "ball.json", "ball.json", *flags)
                self.assertEqual(run.returncode, status)
                self.assertEqual([json.loads(line)["clear"] for line in run.stdout.splitlines()], clear)

    def test_penetration(self) -> None:
        balls = ("penetration", "ball.json", "ball.json", "--pose")
        found = self.answer(*balls, shifted(1.5))
        self.assertLessEqual(found["lower"], 0.5)
        self.assertLessEqual(0.5, found["upper"])
        self.assertEqual(found["status"], "converged")
        self.assert_near(found["normal"], [1, 0, 0])
        self.assertEqual(self.answer(*balls, shifted(2.1))["upper"], 0)

    def test_contacts(self) -> None:
        balls = ("contacts", "ball.json", "ball.json", "--pose")
        (contact,) = self.answer(*balls, shifted(1.9))["contacts"]
        self.assert_near([contact["distance"], *contact["normal"]], [-0.1, 1, 0, 0])
        self.assert_near(contact["point_a"] + contact["point_b"], [1, 0, 0, 0.9, 0, 0])
        self.assertEqual(self.answer(*balls, shifted(2.1))["contacts"], [])
        self.assertEqual(len(self.answer(*balls, shifted(2.1), "--margin", 0.2)["contacts"]), 1)

    def test_sweep(self) -> None:
        motions = f"{shifted(6)} {shifted(-2)}\n{shifted(6)} {shifted(3)}\n"
        hit, miss = self.answers("sweep", "ball.json", "ball.json", "--motions", "-", stdin=motions)
        self.assertEqual((hit["hit"], miss["hit"]), (True, False))
        self.assertLessEqual(hit["time"], 0.5)
        self.assert_near([hit["time"], *hit["point"], *hit["normal"]], [0.5, 1, 0, 0, 1, 0, 0])

    def test_raycast(self) -> None:
        hit, miss = self.answers("raycast", "ball.json", "--rays", "-", stdin="0 0 5 0 0 -2\n0 0 5 0 0 1\n")
        self.assertEqual((hit["hit"], miss["hit"]), (True, False))
        self.assert_near([hit["distance"], *hit["point"], *hit["normal"]], [4, 0, 0, 1, 0, 0, 1])

    def test_closest(self) -> None:
        far, near = self.answers("closest", "cube.obj", "--flat", "--points", "-", stdin="2 2 0\n0.75 0 0\n")
        self.assert_brackets(far, math.sqrt(2), 1e-5)
        self.assert_brackets(near, 0.25, 1e-5)
        self.assertEqual((far["inside"], near["inside"]), (False, True))
        self.assertNotIn("inside", self.answer("closest", "parabola.json", "--point", "1 2 0"))

    def test_intersect(self) -> None:
        self.write("line.json", '{"curves": [{"points": [[0, 0], [4, 0]]}]}')
        found = self.answer("intersect", "parabola.json", "line.json", "--pose", "0 0.75 0 0 0 0 1")
        first, second = sorted([hit["s"], hit["t"], *hit["point"]] for hit in found["hits"])
        self.assert_near(first + second, [0.25, 0.125, 0.5, 0.75, 0.75, 0.375, 1.5, 0.75])
        (overlap,) = self.answer("intersect", "line.json", "line.json", "--pose", shifted(1))["overlaps"]
        self.assert_near(overlap["s"] + overlap["t"], [0.25, 1, 0, 0.75])

    def test_readable_bounds_keep_every_digit(self) -> None:
        query = ("distance", "cube.obj", "cube.obj", "--pose", "3 1 0.5 0.1 0.2 0.3 0.9")
        lines = dict(line.split(maxsplit=1) for line in self.sleve(*query).stdout.splitlines())
        exact = self.answer(*query)
        self.assertEqual([float(lines["lower"]), float(lines["upper"])], [exact["lower"], exact["upper"]])

    def test_a_warning_stays_out_of_the_answer(self) -> None:
        self.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\n" * 2 + "f 1 2 3\nf 6 8 7\n")
        run = self.sleve("info", "a.obj", "--json")
        self.assertEqual((run.returncode, json.loads(run.stdout)["patches"]), (0, 2))
        self.assertRegex(run.stderr, r"\Asleve: warning: a.obj: .*unwelded.*--flat.*\n\Z")
        self.assertEqual(self.answer("info", "a.obj", "--flat")["patches"], 2)


if __name__ == "__main__":
    unittest.main()
