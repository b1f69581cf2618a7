# shellcheck shell=bash
# What quickstart, test and fuzz share: the packages, and the build. Sourced; it moves to the project's root.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

build_packages=(gcc libc6-dev make cmake pkgconf libflint-dev libcdd-dev libgmp-dev libjansson-dev libyaml-dev
    libmatio-dev libopenblas-dev)
[[ -n ${PETSC_DIR:-} ]] || build_packages+=(openmpi-bin libopenmpi-dev libpetsc-real-dev)
[[ -n ${SLEPC_DIR:-} ]] || build_packages+=(libslepc-real-dev)
# shellcheck disable=SC2034
test_packages=(libcmocka-dev coinor-csdp coinor-clp glpk-utils procps dpkg-dev file git iproute2 mount octave
    python3-scipy python3-sympy python3-pandas python3-pip)

# Installs those of the packages that Debian lacks. Where it cannot, it names them and goes
# on, as they may be there by other means.
install_packages() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
    local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Missing packages: ${missing[*]}" >&2
    [[ $(id -u) == 0 ]] || as_root=(sudo "${as_root[@]}")
    if command -v "${as_root[0]}" >/dev/null; then
        "${as_root[@]}" apt-get -q update || true # one unreachable source need not stop us
        "${as_root[@]}" apt-get -q -y -o DPkg::Lock::Timeout=120 install --no-install-recommends "${missing[@]}" &&
            return
    fi
    echo "Could not install them. As root, run: apt-get install ${missing[*]}" >&2
}

# Stops with the names of the commands that are not on PATH.
need_commands() {
    local name missing=()
    for name in "$@"; do
        command -v "$name" >/dev/null || missing+=("$name")
    done
    ((${#missing[@]})) || return 0
    echo "These commands are missing: ${missing[*]}. docs/install.md lists all that is needed." >&2
    exit 2
}

# build FOLDER TARGET [CMAKE OPTION...]. CMake names the libraries that are missing.
build() {
    need_commands cmake "${CC:-cc}"
    cmake -S . -B "$1" "${@:3}"
    cmake --build "$1" --target "$2" --parallel "$(nproc)"
}
