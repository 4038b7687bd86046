# Functions that install Debian packages, through sudo unless this is root.

apt_get() {
    if ((EUID == 0)); then apt-get -qq "$@"; else sudo apt-get -qq "$@"; fi
}

apt_install() {
    apt_get update
    apt_get install -y --no-install-recommends "$@"
}
