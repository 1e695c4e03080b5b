"""Runs the built command as a user would. CTest names the folders in the environment."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CAD2BEM_BUILD", SOURCE / "build"))
SAMPLES = SOURCE / "samples"
COMMAND = BUILD / "cad2bem"


class InFolder(unittest.TestCase):
    """Each test starts in an empty working directory."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def call(self, *words: object, status: int = 0, **environment: str) -> str:
        """Returns all that the program printed."""
        run = subprocess.run([str(word) for word in words], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                             text=True, env={**os.environ, **environment}, check=False)
        self.assertEqual(run.returncode, status, f"{words}: {run.stdout[-3000:]}")
        return run.stdout

    def convert(self, sample: str | Path, options: str) -> dict[str, Any]:
        run = subprocess.run([COMMAND, "convert", SAMPLES / sample, "--json", *options.split()], capture_output=True,
                             text=True, check=False)
        self.assertEqual(run.returncode, 0, f"{sample} {options}: {run.stderr}")
        return dict(json.loads(run.stdout))

    def assert_near(self, value: float, expected: float, share: float) -> None:
        self.assertAlmostEqual(value, expected, delta=share * abs(expected))
