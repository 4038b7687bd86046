name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  all:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    env:
      # One fixed version, because rustc's messages and clippy's lints change between releases.
      RUSTUP_TOOLCHAIN: "1.95"
      # Ubuntu's `chromium` package is a snap, and the runner already has Chrome.
      CHROMIUM: google-chrome
    steps:
      - uses: actions/checkout@v4
      - run: >-
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
          --target thumbv7em-none-eabihf,thumbv6m-none-eabi
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends graphviz qemu-system-arm
      - run: sudo snap install nvim --classic
      - run: .ci/run

  oldest-rust:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    env:
      # The `rust-version` of Cargo.toml.
      RUSTUP_TOOLCHAIN: "1.88"
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: cargo check --locked --workspace --all-targets
      - run: cargo check --locked --workspace --all-targets
        working-directory: examples/firmware
