# Functions for the scripts that build for a Cortex-M and run under QEMU. They install what is missing (on Debian).

source .ci/apt.sh

# Puts qemu-system-arm on the PATH. If it is missing, it is unpacked into the folder $1, and not
# installed: its package can conflict with a newer qemu-utils.
provide_qemu() {
    command -v qemu-system-arm >/dev/null && return
    local qemu=$1 packages libraries
    if [[ ! -x $qemu/bin/qemu-system-arm ]]; then
        apt_get update
        mkdir -p "$qemu/bin"
        mapfile -t packages < <(apt-get -s install --no-install-recommends qemu-system-arm | awk '$1 == "Inst" { print $2 }')
        (cd "$qemu" && apt-get -qq -o APT::Sandbox::User=root download "${packages[@]}" && for deb in *.deb; do dpkg -x "$deb" . && rm "$deb"; done)
        libraries=$qemu/usr/lib/$(uname -m)-linux-gnu:$qemu/lib/$(uname -m)-linux-gnu
        printf '#!/bin/sh\nLD_LIBRARY_PATH=%q exec %q "$@"\n' "$libraries" "$qemu/usr/bin/qemu-system-arm" >"$qemu/bin/qemu-system-arm"
        chmod +x "$qemu/bin/qemu-system-arm"
    fi
    PATH=$qemu/bin:$PATH
}

# Sets the array `cross_cargo` to a cargo that builds for the target $1. Where rustup has not added
# that target, Debian's compiler builds `core` for it from source.
choose_cargo() {
    cross_cargo=(cargo)
    [[ -d $(rustc --print target-libdir --target "$1") ]] && return
    if ! dpkg -s rustc-web cargo-web rust-web-src &>/dev/null; then
        apt_install --no-remove rustc-web cargo-web rust-web-src >&2
    fi
    local linkers
    linkers=$(dirname "$(rustc --print target-libdir)")/bin
    cross_cargo=(env "PATH=$PATH:$linkers" RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo -Zbuild-std=core)
}
