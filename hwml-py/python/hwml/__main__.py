"""The `hwml` command, which is the same program that `cargo install` gives."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's own handler would only take note of Ctrl-C, and act once the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["hwml", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
