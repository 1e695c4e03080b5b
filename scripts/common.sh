# What the shell scripts share. Sourcing it makes the top of the project the working directory.
# shellcheck shell=bash

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Installs those of the Debian packages that are missing.
install_packages() {
    if ! command -v apt-get > /dev/null; then
        echo "This is not Debian; taking it that the equivalents of these are installed: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2> /dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        as_root=(sudo)
        if ! command -v sudo > /dev/null; then
            echo "There is no sudo. As root, run: apt-get update && apt-get install ${missing[*]}" >&2
            return 1
        fi
    fi
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq || echo "The package lists may be out of date." >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Installs what the library and the command need, and any packages named.
install_build_packages() {
    install_packages gcc libc6-dev make cmake pkg-config libsuitesparse-dev libxml2-dev zlib1g-dev libjansson-dev "$@"
}

# build FOLDER TARGET [CMAKE OPTION]...
build() {
    cmake -S . -B "$1" --log-level=WARNING "${@:3}"
    cmake --build "$1" --parallel "$(nproc)" --target "$2"
}
