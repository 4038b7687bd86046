#!/usr/bin/env python3
"""Measures how old outputs are when they reach a board over a line that is too slow. Needs Linux."""

import json
import os
import pty
import select
import signal
import statistics
import subprocess
import tempfile
import time
import tty
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
HWML = CHECKOUT / "target" / "release" / "hwml"
HERTZ = 500
BYTES_A_SECOND = 11_520
SECONDS = 3
RUNS = 10

# `echo` returns the time at which the board sent its reading. The other outputs fill the line.
MODEL = {
    "_config": {"tickRate": HERTZ},
    "stamp": {"input": "hardware"},
    "echo": {"formula": "stamp", "output": "hardware"},
    "heater": {"formula": "100", "output": "hardware"},
    "pump": {"formula": "12.5", "output": "hardware"},
    "vent": {"formula": "12.5", "output": "hardware"},
}


def play(model: Path) -> tuple[list[float], float]:
    """The age of each line of outputs, and the delay of the safe state after Ctrl-C."""
    board, port = pty.openpty()
    tty.setraw(port)
    command = [str(HWML), "run", str(model), "--device", os.ttyname(port)]
    run = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    start = time.monotonic()
    ages, unread, next_reading, arrival, stopped = [], b"", 0.2, 0.0, None
    while (now := time.monotonic() - start) < SECONDS + 30:
        if now >= next_reading:
            os.write(board, b'{"stamp":%.4f}\n' % now)
            next_reading += 1 / HERTZ
        if stopped is None and now >= SECONDS:
            run.send_signal(signal.SIGINT)
            stopped = now
        if not select.select([board], [], [], max(0, next_reading - now))[0]:
            continue
        *lines, unread = (unread + os.read(board, 4096)).split(b"\n")
        for line in lines:
            # A pseudo-terminal has no speed, so this works out when a wire would deliver the line.
            arrival = max(arrival, time.monotonic() - start) + (len(line) + 1) / BYTES_A_SECOND
            if b"echo" in line:
                ages.append(arrival - json.loads(line)["echo"])
            elif stopped is not None:
                run.wait()
                return ages, arrival - stopped
    run.kill()
    raise SystemExit("the safe state never came")


if __name__ == "__main__":
    subprocess.run(["cargo", "build", "--quiet", "--release", "-p", "hwml-cli"], cwd=CHECKOUT, check=True)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "main.hwml.json")
        path.write_text(json.dumps(MODEL))
        runs = [play(path) for _ in range(RUNS)]
    for name, times in {"age": [age for ages, _ in runs for age in ages], "safe state": [delay for _, delay in runs]}.items():
        print(f"{name:10} {statistics.median(times) * 1e3:6.1f} ms in the median, {max(times) * 1e3:6.1f} ms at worst")
