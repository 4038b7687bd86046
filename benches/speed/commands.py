#!/usr/bin/env python3
"""Times whole commands: `hwml check`, `hwml run`, refusals, and `cargo build`. Needs a Unix.

Usage: commands.py [check] [run] [limits] [edit] [clean]; all of them by default.
"""

import json
import math
import os
import random
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parents[2]
SCRATCH = CHECKOUT / "target" / "commands"
HWML = CHECKOUT / "target" / "release" / "hwml"
PRESS = CHECKOUT / "examples" / "press" / "main.hwml.json"

Model = dict[str, Any]


def measure(command: list[Any], runs: int, before: Callable[[], Any] = lambda: None, status: int = 0) -> str:
    """The best wall time of `runs`, with that run's processor time and peak memory."""
    results = []
    for _ in range(runs):
        before()
        start = time.perf_counter()
        # A child's peak starts at the size of the process that forks it, so a small one does.
        timed = ["/usr/bin/time", "--quiet", "--format=%U %S %M", f"--output={SCRATCH / 'time'}", *command]
        done = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
        seconds = time.perf_counter() - start
        if done.returncode != status:
            sys.exit(f"{command} failed:\n{done.stderr.decode()[-2000:]}")
        user, system, kilobytes = map(float, (SCRATCH / "time").read_text().split())
        results.append((seconds, user + system, kilobytes / 1024))
    return "{:8.3f} s  {:6.2f} s of processor  {:7.1f} MB".format(*min(results))


def irregular(signals: int) -> Model:
    """Cells of random formulas, which no loop can share."""
    rng = random.Random(1)
    model: Model = {f"s{index}": {"input": "hardware"} for index in range(8)}
    for index in range(8, signals):
        last, near, far = (f"s{index - rng.randint(1, min(reach, index))}" for reach in (1, 8, 200))
        gain = round(rng.uniform(0.05, 0.95), 3)
        formula = rng.choice([
            f"{gain} * {last} + {near}",
            f"{last} - {gain} * {far}",
            f"clamp({last} * {near}, -5, 5)",
            f"lowpass({last}, prev.s{index}, {gain})",
            f"prev.s{index} + ({last} - {far}) * dt",
            f"{near} > {gain} ? {last} : {far}",
        ])
        model[f"s{index}"] = {"formula": formula} | ({"state": True} if "prev" in formula else {})
    model[f"s{signals - 1}"]["output"] = "hardware"
    return model


def plant(signals: int) -> Model:
    """The chain of the tick benchmark: instances of one module of ten signals."""
    links = signals // 10
    modules = {
        f"link{index}": {
            "use": "link",
            "config": {"mass": 1.25 + index % 7 / 8, "stiffness": 900 + 10 * (index % 11)},
            "bind": {
                "left": f"prev.link{index - 1}.position" if index else "shake",
                "right": f"prev.link{index + 1}.position" if index + 1 < links else "0",
            },
        }
        for index in range(links)
    }
    far = {"formula": f"link{links - 1}.position", "output": "log"}
    return {"_config": {"lints": {"unused": "allow"}}, "shake": {"input": "hardware"}, "_modules": modules, "far": far}


def long_filter(taps: int) -> Model:
    weights = {"type": f"float[{taps}]", "value": f"[sin(PI * (i + 1) / {taps + 1}) for i in 0..{taps}]"}
    return {"x": {"input": "hardware"}, "h": weights, "y": {"formula": f"dot(h, window(x, {taps}))", "output": "hardware"}}


def product(size: int) -> Model:
    matrix = {"input": "hardware", "type": f"float[{size}][{size}]"}
    return {"A": matrix, "B": matrix, "C": {"formula": "A @ B", "output": "hardware"}}


ARRAYS = {"1,024 taps": long_filter(1024), "50 by 50 product": product(50)}


def write(path: Path, text: str) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def project(folder: Path, model: Model) -> Path:
    write(folder / "link.hwml.json", (Path(__file__).parent / "models" / "link.hwml.json").read_text())
    return write(folder / "main.hwml.json", json.dumps(model, indent=1))


def check() -> None:
    for make in (plant, irregular):
        for signals in (10_000, 100_000):
            model = project(SCRATCH / "check", make(signals))
            print(f"check {make.__name__:9} {signals:7}", measure([HWML, "check", model], 7))
    for name, arrays in ARRAYS.items():
        print(f"check {name:17}", measure([HWML, "check", project(SCRATCH / "check", arrays)], 7))


def run() -> None:
    rows = [f"{1660 + round(900 * math.sin(row / 40))},{12 + math.sin(row / 7):.3f}\n" for row in range(1000)]
    for thousands in (1, 10_000):
        trace = write(SCRATCH / "trace.csv", "counts,position\n" + "".join(rows) * thousands)
        print(f"run {thousands * 1000:8} rows", measure([HWML, "run", PRESS, "--no-sim", "--input", trace], 3))


def limits() -> None:
    folder = SCRATCH / "limits"
    levels = [f"l{n}: &l{n} {{{', '.join(f'k{k}: ' + (f'*l{n - 1}' if n else '1') for k in range(8))}}}" for n in range(30)]
    for level in range(60):
        uses = {name: {"use": f"level{level + 1}"} for name in "ab"} if level < 59 else {}
        write(folder / f"level{level}.json", json.dumps({"k": 1, "_modules": uses}))
    halves = {half: {f"c{index}": {"formula": "1"} for index in range(500_001)} for half in "ab"}
    doubling = {f"f{level + 1}(x)": f"f{level}(x) + f{level}(x)" for level in range(60)} | {"f0(x)": "x"}
    nested = "[[[i + j + k for i in 0..1000] for j in 0..1000] for k in 0..1000]"
    many = {f"z{index}": {"formula": "zeros(1000, 1000) + 1"} for index in range(1000)}
    write(folder / "rack.json", json.dumps({"_modules": {"m": {"use": "level59", "count": "10 * 100"}}}))
    for name, model in {
        "doubling functions": write(folder / "calls.json", json.dumps({"_functions": doubling, "y": {"formula": "f60(time)"}})),
        "nested comprehensions": write(folder / "nested.json", json.dumps({"y": {"formula": nested}})),
        "many large arrays": write(folder / "many.json", json.dumps(many)),
        "counts of counts": write(folder / "racks.json", json.dumps({"_modules": {"r": {"use": "rack", "count": 2000}}})),
        "aliases, just over": write(folder / "near.yaml", "\n".join(levels[:7])),
        "aliases, far over": write(folder / "far.yaml", "\n".join(levels)),
        "doubling modules": folder / "level0.json",
        "1,000,002 cells": write(folder / "cells.json", json.dumps(halves)),
        "60 MB of numbers": write(folder / "numbers.json", '{"a": [' + ",".join(["[" + "1," * 999 + "1]"] * 30_000) + "]}"),
        "deep brackets": write(folder / "deep.yaml", "a: " + "[" * 5_000_000),
    }.items():
        print(f"refuse {name:21}", measure([HWML, "check", model], 3, status=1))


def application(name: str, dependencies: str, source: str) -> list[Any]:
    manifest = f'[workspace]\n[package]\nname = "{name}"\nedition = "2024"\n[dependencies]\n{dependencies}\n'
    write(SCRATCH / name / "src" / "main.rs", source)
    shutil.copy(CHECKOUT / "Cargo.lock", SCRATCH / name)
    return ["cargo", "build", "--offline", "--manifest-path", write(SCRATCH / name / "Cargo.toml", manifest)]


def with_hwml() -> list[Any]:
    source = """hwml::hwml_include!("main.hwml.json", units = false);
    fn main() { println!("{}", std::hint::black_box(Model::new()).tick(&std::hint::black_box(Inputs::default())).is_ok()); }"""
    return application("with-hwml", f'hwml = {{ path = "{CHECKOUT}", default-features = false, features = ["std"] }}', source)


def edit() -> None:
    build = with_hwml()
    models = {"press": json.loads(PRESS.read_text())} | ARRAYS
    models |= {f"{make.__name__} {signals}": make(signals) for make in (plant, irregular) for signals in (10_000, 50_000)}
    for profile in ("dev", "release"):
        command = [*build, "--profile", profile]
        project(SCRATCH / "with-hwml", models["press"])
        measure(command, 1)
        for name, model in models.items():

            def change(model: Model = model) -> None:
                # A new first signal moves every other, so that little can be reused.
                gain = {"formula": f"{random.random()} * time", "output": "log"}
                project(SCRATCH / "with-hwml", {f"gain{os.urandom(2).hex()}": gain} | model)

            print(f"build {profile:8} {name:16}", measure(command, 2, change))


def clean() -> None:
    # As for a dependency from a registry or git, which a path dependency is not.
    os.environ["CARGO_INCREMENTAL"] = "0"
    source = """#[derive(serde::Serialize, serde::Deserialize)] struct Point { x: f64 }
    fn main() { println!("{:?}", serde_json::to_string(&Point { x: 1.0 })); }"""
    project(SCRATCH / "with-hwml", json.loads(PRESS.read_text()))
    with_serde = application("with-serde", 'serde = { version = "1", features = ["derive"] }\nserde_json = "1"', source)
    for name, build in {"with-serde": with_serde, "with-hwml": with_hwml()}.items():
        remove_target = partial(shutil.rmtree, SCRATCH / name / "target", ignore_errors=True)
        print(f"clean build {name:10}", measure(build, 2, remove_target))


if __name__ == "__main__":
    SCRATCH.mkdir(parents=True, exist_ok=True)
    subprocess.run(["cargo", "build", "--quiet", "--release", "-p", "hwml-cli"], cwd=CHECKOUT, check=True)
    for part in (check, run, limits, edit, clean):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
