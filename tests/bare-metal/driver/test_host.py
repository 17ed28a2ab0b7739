"""Tests of how the driver runs a command."""

import sys
import unittest

from .host import Failure, run


class Commands(unittest.TestCase):
    def test_output_that_cannot_wait_for_a_reader_is_kept_whole(self):
        as_qemu_writes = "import os; os.set_blocking(1, False); os.write(1, b'x' * 4_000_000)"
        self.assertEqual(len(run(sys.executable, "-c", as_qemu_writes)), 4_000_000)

    def test_a_failure_gives_the_status_and_both_outputs_in_order(self):
        with self.assertRaisesRegex(Failure, "status 3\none\ntwo\nthree\n$"):
            run("sh", "-c", "echo one; echo two >&2; echo three; exit 3")
