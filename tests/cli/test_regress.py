"""cad2bem regress finds what changed, and only that."""

import json
import os
import shutil
import signal
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from running import COMMAND, SAMPLES, InFolder

PLATE = """<cad2bem version="1" unit="m"><face bounds="holes">
<surface degree="1 1"><points>0 0 0  1 0 0  0 1 0  1 1 0</points></surface>
<loop><uv-curve degree="1" size="5"><points>{0} .4  {1} .4  {1} .6  {0} .6  {0} .4</points></uv-curve></loop>
</face></cad2bem>"""


class Regress(InFolder):
    def setUp(self) -> None:
        super().setUp()
        Path("models").mkdir()
        shutil.copy(SAMPLES / "cube.igs", "models")
        self.put_plate(0)
        self.assertEqual(self.verdicts(1), {"cube.igs": "new", "plate.xml": "new"})
        self.assertEqual(set(self.verdicts(0, "--update").values()), {"updated"})

    def put_plate(self, shift: float) -> None:
        Path("models/plate.xml").write_text(PLATE.format(0.41 + shift, 0.61 + shift))

    def verdicts(self, status: int, *options: str) -> dict[str, str]:
        self.text = self.call(COMMAND, "regress", "models", "--json", *options, status=status)
        return {model["name"]: model["verdict"] for model in json.loads(self.text)["models"]}

    def test_rounding_passes_and_leaves_the_baseline(self) -> None:
        before = Path("models/baselines/plate.xml.baseline").read_text()
        self.put_plate(1e-9)
        self.assertEqual(set(self.verdicts(0, "--update").values()), {"same"})
        self.assertEqual(Path("models/baselines/plate.xml.baseline").read_text(), before)

    def test_a_moved_hole_is_caught(self) -> None:
        self.put_plate(0.001)
        self.assertEqual(self.verdicts(1), {"cube.igs": "same", "plate.xml": "changed"})
        self.assertIn("shape moved by 0.001 m at (0.61,", self.text)
        self.assertNotIn("area", self.text)

    def test_stored_options_count(self) -> None:
        Path("models/cube.igs.options").write_text("\ufeff# twice the size\r\n\r\n--scale 2\r\nelements=tri\r\n")
        self.assertEqual(self.verdicts(1)["cube.igs"], "changed")
        self.assertIn("volume 1000 -> 8000", self.text)
        Path("models/cube.igs.options").write_text("--size 1\n--sise 2\n")
        self.assertEqual(self.verdicts(1)["cube.igs"], "failed")
        self.assertIn("cube.igs.options: line 2", self.text)

    def test_no_model_ends_the_run(self) -> None:
        os.mkfifo("models/endless.stp")
        Path('models/<a & "b">.igs').write_text("no model")
        Path("models/cube.igs").unlink()
        expected = {'<a & "b">.igs': "failed", "endless.stp": "timed out", "plate.xml": "same", "cube.igs": "missing"}
        self.assertEqual(self.verdicts(1, "--timeout", "10", "--junit", "report.xml"), expected)
        suite = ElementTree.parse("report.xml").getroot()
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("4", "3"))
        self.assertEqual({case.get("name"): case[0].get("message") if len(case) else "same" for case in suite},
                         expected)

    def test_a_crash_costs_one_result(self) -> None:
        """The first model is a pipe, on which its process waits until it is killed."""
        os.mkfifo("models/a.stp")
        with subprocess.Popen([COMMAND, "regress", "models", "--threads", "1"], stdout=subprocess.PIPE,
                              text=True) as run:
            with open("models/a.stp", "wb"):
                os.kill(int(self.call("pgrep", "--parent", run.pid)), signal.SIGKILL)
            self.assertRegex(run.communicate()[0], r"a.stp +crashed +Killed\n.*same\n.*same\n2 passed, 1 failed")
        self.assertEqual(run.returncode, 1)

    def test_a_baseline_that_cannot_be_read_fails(self) -> None:
        baseline = Path("models/baselines/cube.igs.baseline")
        text = baseline.read_text()
        later = text.replace("baseline 1", "baseline 2")
        for changed, cause in (text[:-40], "damaged"), (text + text, "damaged"), (later, "later version"):
            baseline.write_text(changed)
            self.assertEqual(self.verdicts(1)["cube.igs"], "failed")
            self.assertIn(cause, self.text)
        self.assertEqual(self.verdicts(1, "--update")["cube.igs"], "failed")
        self.assertEqual(baseline.read_text(), later)

    def test_a_baseline_saved_by_another_editor_holds(self) -> None:
        baseline = Path("models/baselines/cube.igs.baseline")
        baseline.write_text("\ufeff" + baseline.read_text().replace("\n", " \r\n") + "\r\n", "utf-8")
        self.assertEqual(self.verdicts(0)["cube.igs"], "same")

    def test_refusals(self) -> None:
        self.call(COMMAND, "regress", "nowhere", status=3)
        self.call(COMMAND, "regress", "models/baselines", status=3)
        self.call(COMMAND, "regress", "models", "--junit", "models/plate.xml", status=2)
        self.call(COMMAND, "regress", "models", "--junit", "nowhere/report.xml", status=5)
