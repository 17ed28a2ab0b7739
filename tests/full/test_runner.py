"""The runner on a toy library, with steps that pass, fail, edit the source, or are stopped."""

import os
import tempfile
import unittest
from contextlib import closing, redirect_stdout
from io import StringIO
from pathlib import Path

from .record import Record
from .runner import Runner
from .step import Step


def shell(name, script, **options):
    return Step(name, ("sh", "-c", script), **options)


class RunnerTest(unittest.TestCase):
    def setUp(self):
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(redirect_stdout(StringIO()))
        (self.root / "src").mkdir()
        self.write("lib.rs", "// One.\nconst A: u8 = 1;\n")
        self.compiler = "1"
        record = Record(self.root / "passed.txt")
        self.runner = Runner(self.root, self.root / "logs", record, lambda step: step.digest(self.root, self.compiler))

    def write(self, name, text):
        (self.root / "src" / name).write_text(text)

    def test_only_a_pass_is_remembered(self):
        steps = [shell("passes", "true"), shell("fails", "false"), shell("cannot run", '[ "$CI" != true ]')]
        self.assertEqual(sorted(self.runner.run(steps)), [False, False, True])
        self.assertEqual(self.runner.pending(steps), steps[1:])

    def test_a_pass_lasts_until_its_inputs_change(self):
        step = shell("step", "true")
        for change, is_stale in [
            (lambda: self.write("lib.rs", "// Two.\nconst A: u8 = 1;\n"), False),
            (lambda: self.write("depths_32.rs", "1"), False),
            (lambda: self.write("depths_64.rs", "1"), True),
            (lambda: self.write("lib.rs", "const A: u8 = 2;\n"), True),
            (lambda: (self.root / "Cargo.lock").write_text("1"), True),
            (lambda: setattr(self, "compiler", "2"), True),
        ]:
            self.assertEqual(list(self.runner.run([step])), [True])
            change()
            self.assertEqual(bool(self.runner.pending([step])), is_stale)
        list(self.runner.run([step]))
        self.assertTrue(self.runner.pending([shell("step", "true; true")]))

    def test_a_change_during_a_step_voids_it(self):
        step = shell("step", "echo more >>src/lib.rs")
        self.assertEqual(list(self.runner.run([step])), [False])
        self.assertEqual(self.runner.record.read(), {})

    def test_steps_of_one_folder_take_turns(self):
        steps = [shell(name, "mkdir taken && sleep 0.2 && rmdir taken", folder="one") for name in "ab"]
        self.assertEqual(list(self.runner.run(steps)), [True, True])

    def test_a_stop_keeps_the_passes_and_ends_the_rest(self):
        steps = [shell("quick", "true"), shell("endless", "exec sleep 600")]
        with closing(self.runner.run(steps)) as verdicts:
            self.assertTrue(next(verdicts))
        self.assertEqual(self.runner.pending(steps), steps[1:])
        self.assertRaises(ChildProcessError, os.wait)
