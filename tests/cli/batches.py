"""Long lists: their order, threads, repeats and progress."""

import os
import pty
import random
import subprocess
import time
import unittest

from running import MODELS, PROGRAM, CommandTest, shifted


def random_rows(count: int, width: int) -> str:
    numbers = random.Random(width)
    return "".join(" ".join(str(numbers.uniform(-1, 1)) for _ in range(width)) + "\n" for _ in range(count))


class Batches(CommandTest):
    def test_threads_change_no_byte(self) -> None:
        pair = (MODELS / "link.obj", MODELS / "ring.obj")
        for query, models, flag, count, width in (
            ("distance", pair, "--poses", 200, 7),
            ("collide", pair, "--poses", 200, 7),
            ("contacts", pair, "--poses", 20, 7),
            ("sweep", pair, "--motions", 20, 14),
            ("raycast", pair[:1], "--rays", 500, 6),
            ("closest", pair[:1], "--points", 500, 3),
        ):
            with self.subTest(query):
                words = (query, *models, flag, self.write("rows", random_rows(count, width)), "--json")
                alone = self.sleve(*words).stdout
                self.assertEqual(alone.count("\n"), count)
                self.assertEqual(self.sleve(*words, "--threads", 2).stdout, alone)

    def test_repeat_adds_only_the_time(self) -> None:
        self.write("poses", random_rows(5, 7))
        words = ("distance", "cube.obj", MODELS / "ring.obj", "--poses", "poses")
        repeated = self.answers(*words, "--repeat", 3)
        self.assertTrue(all([each.pop("micros") > 0 for each in repeated]))
        self.assertEqual(repeated, self.answers(*words))

    def held_up(self, errors: int) -> bytes:
        """Makes a list slow on any machine, by leaving its answers unread. Returns piped errors."""
        self.write("poses", f"{shifted(3)}\n" * 2000)
        words = [PROGRAM, "distance", "ball.json", "ball.json", "--poses", "poses", "--json"]
        with subprocess.Popen(words, cwd=self.folder, stdout=subprocess.PIPE, stderr=errors) as process:
            assert process.stdout is not None
            os.read(process.stdout.fileno(), 1)
            time.sleep(0.6)
            answers, piped = process.communicate()
        self.assertEqual((answers.count(b"\n"), answers.count(b"\r")), (2000, 0))
        return piped

    def test_progress_shows_on_a_terminal_and_is_erased(self) -> None:
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        self.held_up(terminal)
        os.write(terminal, b"$")
        shown = b""
        while not shown.endswith(b"$"):
            shown += os.read(screen, 4096)
        self.assertRegex(shown, rb"(?s)\r\d+ of 2000 queries.*\r\x1b\[K\$\Z")

    def test_progress_stays_out_of_a_pipe(self) -> None:
        self.assertEqual(self.held_up(subprocess.PIPE), b"")


if __name__ == "__main__":
    unittest.main()
