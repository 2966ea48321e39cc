"""conform.py CASE...: holds the installed BMI to bmipy's signatures and to bmi-tester."""

import inspect
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import bmi_tester.api
import bmipy

import swe

assert isinstance(swe.bmi.Model(), bmipy.Bmi)
for name in bmipy.Bmi.__abstractmethods__:
    ours, theirs = (inspect.signature(getattr(kind, name)) for kind in (swe.bmi.Model, bmipy.Bmi))
    assert list(ours.parameters) == list(theirs.parameters), name
assert bmi_tester.api.WITH_GIMLI_UNITS, "bmi-tester would not check the units"

for case in map(Path, sys.argv[1:]):
    with tempfile.TemporaryDirectory() as folder:  # the tester takes only plain files
        for file in filter(Path.is_file, case.parent.iterdir()):
            shutil.copy(file, folder)
        command = ["-m", "bmi_tester", "swe.bmi:Model", "--root-dir=.", "--config-file", case.name]
        done = subprocess.run(
            [sys.executable, *command],
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
    outcomes = Counter()
    for count, outcome in re.findall(r"(\d+) (passed|skipped|failed|warning|error)", done.stdout):
        outcomes[outcome] += int(count)
    if done.returncode or outcomes["failed"] or outcomes["error"] or not outcomes["passed"]:
        sys.exit(done.stdout)
    print(f"package: bmi-tester on {case}:", ", ".join(f"{n} {k}" for k, n in outcomes.items()))
