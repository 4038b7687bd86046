"""What the tests of `hwml export` share. `.ci/export` runs them."""

import csv
import io
import os
import subprocess
from pathlib import Path

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[2] / "examples"
MIXER = HERE / "mixer.hwml.yaml"
HWML = os.environ["HWML"]
WORK = Path(os.environ["WORK"])

Table = dict[str, list[str]]


def run(*command: object, given: str = "") -> str:
    """Runs a command that must succeed, and returns its standard output."""
    words = [str(word) for word in command]
    ended = subprocess.run(words, input=given, capture_output=True, text=True, timeout=900, check=False)
    assert ended.returncode == 0, f"{' '.join(words)}\n{ended.stdout[-2000:]}\n{ended.stderr}"
    return ended.stdout


def columns(text: str) -> Table:
    """The columns of a CSV text, by name."""
    return {column[0]: list(column[1:]) for column in zip(*csv.reader(io.StringIO(text)))}


def interpreted(model: Path, *options: object, trace: str = "") -> Table:
    """What `hwml run` prints."""
    return columns(run(HWML, "run", model, *options, *(["--input", "-"] if trace else []), given=trace))


def bits(values: list) -> list[str]:
    """Numbers and flags in a form that is equal only if their bits are."""
    return [float({"true": 1, "false": 0}.get(value, value)).hex() for value in values]
