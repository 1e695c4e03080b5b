"""The report of check and convert: what it holds, and how it works in Chromium if that is installed."""

import html
import json
import os
import shutil
import subprocess
import unittest
from pathlib import Path
from typing import Any

import numpy as np

from running import COMMAND, SAMPLES, InFolder
from xml_models import HOLE_RADIUS, PLATE_HEIGHT, circle, plate, polygon, save, square, walls

AWKWARD_NAME = '</script><!--<b>&amp;"\\ \u00d8<img src=x>'
YELLOW = [255, 225, 77, 255]


def between(text: str, start: str, end: str) -> str:
    return text.split(start, 1)[1].split(end, 1)[0]


class Report(InFolder):
    def data(self) -> dict[str, Any]:
        return dict(json.loads(between(Path("r.html").read_text("utf-8"), 'type="application/json">', "</script>")))

    def check_plate(self) -> None:
        model = save(plate(circle(HOLE_RADIUS + 3e-4), AWKWARD_NAME))
        self.call(COMMAND, "check", model, "--report", "r.html", status=1)

    def test_it_stands_alone_and_keeps_names_as_text(self) -> None:
        self.check_plate()
        data = self.data()
        self.assertEqual(data["faces"][0]["name"], AWKWARD_NAME)
        self.assertNotRegex(Path("r.html").read_text("utf-8"), r"https?:|<img|<!--|href=")
        line = np.reshape(data["findings"][0]["line"], (-1, 3)) * data["step"] + data["origin"]
        np.testing.assert_allclose(np.linalg.norm(line - (0.5, 0.5, PLATE_HEIGHT), axis=1), HOLE_RADIUS, atol=6e-4)

    def test_a_face_that_cannot_be_meshed_hides_no_other(self) -> None:
        bow_tie = polygon([(0.1, 0.1), (0.9, 0.7), (0.9, 0.3), (0.1, 0.9)])
        model = save([square(2, bow_tie, bounds="outer-first"), *walls(1)])
        self.call(COMMAND, "check", model, "--report", "r.html", status=1)
        self.assertTrue(self.data()["mesh"]["elements"])

    def test_a_conversion_shows_its_patches_and_mesh_and_blames_no_cut(self) -> None:
        for sample, options in (("buoy.igs", "--waterline 6 --lid --order 2"), ("tee.stp", "--union"),
                                ("tee.stp", "--imprint"), ("sphere.igs", "")):
            summary = self.convert(sample, f"-o a.msh --patches --report r.html {options}")
            data = self.data()
            self.assertEqual(summary["outputs"], ["a.msh", "r.html"])
            self.assertEqual(len(data["mesh"]["elements"]), 4 * summary["elements"])
            self.assertEqual(len(data["patches"]["nodes"]), 3 * summary["patches"] * (data["patches"]["steps"] + 1)**2)
            self.assertEqual([finding for finding in data["findings"] if finding["fault"]], [], sample)

    def test_it_is_written_with_the_other_outputs_or_not_at_all(self) -> None:
        shutil.copy(SAMPLES / "cube.igs", ".")
        self.assertIn("overwrite the input", self.call(COMMAND, "check", "cube.igs", "--report", "cube.igs", status=2))
        self.call(COMMAND, "convert", "cube.igs", "-o", "a.txt", "--report", "nowhere/r.html", status=5)
        self.assertEqual(os.listdir(), ["cube.igs"])

    @unittest.skipUnless(shutil.which("chromium"), "Chromium is not installed")
    def test_in_a_browser(self) -> None:
        self.check_plate()
        with open("r.html", "a", encoding="utf-8") as page:
            page.write(f"<script>{Path(__file__).with_name('drive_report.js').read_text()}</script>")
        # The sandbox does not start in a container.
        flags = ("--headless --no-sandbox --disable-background-networking --user-data-dir=profile "
                 "--window-size=1200,700 --enable-unsafe-swiftshader --force-prefers-reduced-motion "
                 "--virtual-time-budget=5000 --dump-dom")
        run = subprocess.run(["chromium", *flags.split(), Path("r.html").resolve().as_uri()], capture_output=True,
                             encoding="utf-8", check=True)
        seen = json.loads(html.unescape(between(run.stdout, '<pre id="seen">', "</pre>")))
        self.assertIsInstance(seen, dict, seen)
        self.assertGreater(seen["start"]["covered"], 0.2)
        self.assertGreater(seen["start"]["orange"], 500)
        self.assertNotEqual(seen["turned"]["sum"], seen["start"]["sum"])
        self.assert_near(seen["shrunk"]["covered"], 0.8**2 * seen["turned"]["covered"], 0.03)
        self.assertEqual(seen["flown"]["middle"], YELLOW)
        self.assertEqual(seen["bars"], [13, 0, 0, 0, 1, 0])
        self.assertEqual(seen["sizes"], [[3e-4] + 13 * [0], 13 * [0] + [3e-4]])
        self.assertEqual(seen["picked"] + seen["marked"], 2 * seen["rows"][:1])
        self.assertIn(AWKWARD_NAME, seen["rows"][0])
        self.assertEqual(seen["foreign"], 0)
