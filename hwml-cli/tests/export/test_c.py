"""Builds C programs on exported models, and runs them on the host and on an emulated Cortex-M4F."""

import os
import shlex
from pathlib import Path

import pytest
from support import EXAMPLES, HERE, HWML, MIXER, WORK, bits, columns, interpreted, run

ARM_CARGO = os.environ["ARM_CARGO"]
ARM_TARGET = "thumbv7em-none-eabihf"
STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]
PROFILES = {"mixer": [], "small": ["--real", "I16F16", "--int", "i32"]}
INCLUDES = [f"-I{WORK / name}" for name in PROFILES]


def cargo(name: str, *arguments: str, program: str = "cargo") -> None:
    manifest = WORK / name / "Cargo.toml"
    run(*shlex.split(program), *arguments, "--quiet", "--manifest-path", manifest, "--target-dir", WORK)


def libraries(folder: Path) -> list[Path]:
    return [folder / f"lib{name}.a" for name in PROFILES]


@pytest.fixture(scope="module")
def mixers() -> None:
    for name, profile in PROFILES.items():
        run(HWML, "export", "c", MIXER, "--name", name, "--output", WORK / name, *profile)
        cargo(name, "build", "--release")


def check_mixer_trace(trace: str) -> None:
    printed = columns(trace)
    assert len(printed["dt"]) == 50
    for real, profile in zip(["f64", "I16F16"], PROFILES.values()):
        expected = interpreted(MIXER, *profile, "--set", "enabled=false", trace=trace)
        for path in ["höhe", "sums[1]"]:
            assert bits(printed[f"{real} {path}"]) == bits(expected[path])


@pytest.mark.parametrize("goal", ["run", "qemu"])
def test_the_example_computes_what_hwml_run_does(goal: str) -> None:
    settings = [f"HWML={HWML}", f"BUILD={WORK}", f"ARM_CARGO={ARM_CARGO}"]
    trace = run("make", "--silent", "--always-make", "--directory", EXAMPLES / "c", goal, *settings)
    printed, expected = columns(trace), interpreted(EXAMPLES / "press", trace=trace)
    for path in ["loadCell.force", "ram.drive", "guard.tripped"]:
        assert bits(printed[path]) == bits(expected[path])
    assert len(printed["setpoint"]) == 2000 and abs(float(printed["loadCell.force"][-1]) - 700) < 20


@pytest.mark.parametrize("compiler", ["gcc -std=c99", "gcc -std=c17", "g++ -std=c++98 -x c++", "g++ -std=c++20 -x c++"])
def test_two_models_link_into_one_program(mixers: None, compiler: str) -> None:
    program = WORK / "two"
    run(
        *compiler.split(),
        *STRICT,
        *INCLUDES,
        HERE / "mixer.c",
        "-x",
        "none",
        *libraries(WORK / "release"),
        "-o",
        program,
    )
    check_mixer_trace(run(program))


def test_two_models_run_on_a_cortex_m(mixers: None) -> None:
    for name in PROFILES:
        cargo(name, "build", "--release", "--target", ARM_TARGET, program=ARM_CARGO)
    processor = ["-mcpu=cortex-m4", "-mthumb", "-mfloat-abi=hard", "-mfpu=fpv4-sp-d16"]
    link = ["--specs=rdimon.specs", "-Wl,--gc-sections,--undefined=vectors,--section-start=.vectors=0"]
    files = [HERE / "mixer.c", EXAMPLES / "c/startup.c", *libraries(WORK / ARM_TARGET / "release")]
    run("arm-none-eabi-gcc", "-std=c99", *STRICT, *INCLUDES, *processor, *link, *files, "-o", WORK / "two.elf")
    semihosting = ["-semihosting-config", "enable=on,target=native"]
    check_mixer_trace(
        run("qemu-system-arm", "-M", "mps2-an386", "-nographic", *semihosting, "-kernel", WORK / "two.elf")
    )


def test_a_library_cannot_panic(mixers: None) -> None:
    for library in libraries(WORK / "release"):
        symbols = run("readelf", "--syms", "--wide", library).split("File: ")[1]
        assert "_tick_dt" in symbols and "abort" not in symbols and "panic" not in symbols


@pytest.mark.parametrize("standard", ["c99", "c11"])
def test_another_layout_does_not_compile(mixers: None, standard: str) -> None:
    with pytest.raises(AssertionError, match="mixer_layout_differs|does not lay out"):
        run("gcc", f"-std={standard}", "-fpack-struct", "-fsyntax-only", WORK / "mixer/mixer.h")


def test_a_measured_step_warns_where_a_proof_does_not_cover_it(tmp_path: Path) -> None:
    (tmp_path / "main.hwml.yaml").write_text("step: { formula: dt, output: log }\n_assert: { short: dt < 1 s }")
    (tmp_path / "call.c").write_text('#include "main.h"\nint call(void) { return main_tick_dt(0, 0, 1, 0); }\n')
    run(HWML, "export", "c", tmp_path, "--output", tmp_path)
    with pytest.raises(AssertionError, match="proven only at the fixed rate"):
        run("gcc", *STRICT, "-fsyntax-only", tmp_path / "call.c")


def test_the_wrapper_passes_clippy(mixers: None) -> None:
    lints = ["-Dwarnings", "-Dclippy::undocumented_unsafe_blocks"]
    run("cargo", "clippy", "--quiet", "--manifest-path", WORK / "small/Cargo.toml", "--target-dir", WORK, "--", *lints)
