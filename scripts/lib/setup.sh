# shellcheck shell=bash
# Shared by the scripts: the packages they need, and how they build.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
cores=$(getconf _NPROCESSORS_ONLN)

# Debian 12's names.
build_packages=(
    g++ cmake ninja-build ccache pkg-config python3
    libglm-dev libhwy-dev nlohmann-json3-dev libpugixml-dev libcli11-dev libstb-dev libtbb-dev
    coinor-libclp-dev zlib1g-dev libbullet-dev libbox2d-dev libosd-dev catch2
    libglfw3-dev libimgui-dev libepoxy-dev libgl-dev libgl1-mesa-dri libglx-mesa0 fonts-dejavu-core
)
# shellcheck disable=SC2034
test_packages=(xvfb xauth xdotool)
# shellcheck disable=SC2034
check_packages=(clang libclang-rt-14-dev llvm-14 clang-format clang-tidy mypy shellcheck git dpkg-dev file)
# shellcheck disable=SC2034
bench_packages=(
    libbenchmark-dev libfcl-dev libeigen3-dev libembree-dev lib2geom-dev libboost-dev
    libocct-foundation-dev libocct-modeling-data-dev libocct-modeling-algorithms-dev
)

say() { printf '%s\n' "$*" >&2; }

fail() {
    say "error: $*"
    exit 1
}

on_debian_12() {
    grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

# Installs whichever of the build's packages, and of those named, are missing.
install_packages() {
    local wanted missing=() as_root=() package
    mapfile -t wanted < <(printf '%s\n' "${build_packages[@]}" "$@" | sort -u)
    if ! on_debian_12; then
        say "This is not Debian 12, so nothing is installed. Sleve needs your system's equivalents of:"
        say "  ${wanted[*]}"
        return
    fi
    for package in "${wanted[@]}"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        command -v sudo >/dev/null || fail "as root, run: apt-get install ${missing[*]}"
        as_root=(sudo)
    fi
    say "Installing ${missing[*]}"
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq
        -o Acquire::Retries=3 -o DPkg::Lock::Timeout=120)
    "${apt[@]}" update >&2 || say "Some package lists could not be updated; going on with those at hand."
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null ||
        fail "could not install: ${missing[*]}"
}

# With paths taken from the root, every build folder and every copy of the sources shares one cache.
use_ccache() {
    command -v ccache >/dev/null || return 0
    export CMAKE_C_COMPILER_LAUNCHER=ccache CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$root
}

# build PRESET [TARGET...]
build() {
    local preset=$1 options=()
    shift
    command -v cmake >/dev/null || fail "cmake is not installed"
    # Other compilers have other warnings, which should not stop a user.
    on_debian_12 || options=(-DSLEVE_WERROR=OFF)
    # A new folder is built the quick way. One that was configured for editing stays as it is.
    [[ -f $root/build/$preset/CMakeCache.txt ]] || options+=(-DCMAKE_UNITY_BUILD=ON)
    use_ccache
    cmake -S "$root" --preset "$preset" --log-level=WARNING "${options[@]}" >/dev/null
    cmake --build "$root/build/$preset" --parallel "$cores" --target "${@:-all}"
}
