import signal
from collections.abc import Callable
from pathlib import Path
from typing import Any

import hwml
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"

Loader = Callable[..., hwml.Model]

# A test of it has passing, failing and faulting runs, noise, a trace, and a value that is compiled in.
VAT = """
_types: { Pump: { enum: [idle, fast] } }
_modules: { valve: { use: parts/valve, bind: { wanted: goal - level } } }
goal: { input: user, units: L, value: 2 }
pump: { input: user, type: Pump, value: fast }
lag: 1
level: { formula: "prev.level + (pump.fast ? delay(valve.flow, lag) * dt : 0) + noise() / 100", units: L, state: true }
room: { formula: sqrt(raw(3.2 L - level)), output: log }
_tests:
  fill:
    input: goals.csv
    ticks: 60
    runs: 40
    vary: { valve.gain: [1, 30], lag: { each: [1, 6] } }
    measure: { peak: "max(prev.peak, level)", rises: prev.rises + rising(level > 1 L), pump: pump }
    finally: { near: abs(level - goal) < 0.2 L }
"""
VALVE = """
_params: { gain: { default: 5 } }
wanted: { input: parent }
flow: { formula: gain * wanted }
"""


@pytest.fixture(autouse=True)
def ctrl_c_is_heard() -> None:
    """A shell's background job inherits an ignored SIGINT, and a test that waits for it would never end."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def load(tmp_path: Path) -> Loader:
    def write_and_load(text: str, **options: Any) -> hwml.Model:
        (tmp_path / "main.hwml.yaml").write_text(text)
        return hwml.load(tmp_path, **options)

    return write_and_load


@pytest.fixture
def vat(tmp_path: Path, load: Loader) -> hwml.Model:
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "valve.hwml.yaml").write_text(VALVE)
    (tmp_path / "goals.csv").write_text("time,goal [mL]\n0,1500\n0.2,2500\n")
    return load(VAT)


@pytest.fixture
def press() -> hwml.Model:
    return hwml.load(EXAMPLES / "press", sim=True)
