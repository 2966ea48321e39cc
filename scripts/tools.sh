# shellcheck shell=bash
# Finds the tools that a command needs, and installs those that are missing.

is_present() {
    case $1 in
    # A compiler can be installed without the C library's headers. CC may be several words.
    compiler) echo '#include <stdio.h>' | ${CC:-cc} -E -x c - ;;
    arm-compiler) echo '#include <stdio.h>' | aarch64-linux-gnu-gcc -E -x c - ;;
    check) pkg-config --exists check ;;
    # An older GDAL counts too: Meson then leaves it out, and installing would bring no other.
    gdal) pkg-config --exists gdal ;;
    libfuzzer) compgen -G "$(clang -print-runtime-dir)/libclang_rt.fuzzer*" ;;
    locales) [[ -f /usr/share/i18n/locales/tr_TR || ! -f /etc/debian_version ]] ;;
    mpirun) command -v mpirun && echo '#include <mpi.h>' | mpicc -E -x c - ;;
    venv) python3 -c 'import ensurepip' ;;
    *) command -v "$1" ;;
    esac &>/dev/null
}

# The Debian and Ubuntu packages that bring a tool, one a line.
packages_of() {
    case $1 in
    abidiff) echo abigail-tools ;;
    compiler) printf '%s\n' gcc libc6-dev ;;
    arm-compiler) printf '%s\n' gcc-aarch64-linux-gnu libc6-dev-arm64-cross ;;
    c++) echo g++ ;;
    gdal) echo libgdal-dev ;;
    gdal_translate) echo gdal-bin ;;
    libfuzzer) echo libclang-rt-dev ;;
    mpirun) printf '%s\n' openmpi-bin libopenmpi-dev ;;
    ninja) echo ninja-build ;;
    qemu-aarch64) echo qemu-user ;;
    venv) echo python3-venv ;;
    wine) printf '%s\n' wine wine64 ;;
    x86_64-w64-mingw32-gcc) echo gcc-mingw-w64-x86-64-win32 ;;
    *) echo "$1" ;;
    esac
}

# sudo may ask for a password only where someone is there to type it.
as_root() {
    if ((EUID == 0)); then
        "$@"
    elif ! is_present sudo; then
        return 1
    elif [[ -t 0 ]]; then
        sudo "$@"
    else
        sudo --non-interactive "$@"
    fi
}

install_packages() {
    is_present apt-get && as_root true || return 1
    # One unreachable source fails the update, though the others may have all that is needed.
    as_root apt-get update -qq || true
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
}

# need TOOL...
need() {
    local tool packages
    mapfile -t packages < <(for tool; do is_present "$tool" || packages_of "$tool"; done)
    ((${#packages[@]} > 0)) || return 0

    echo "Missing: ${packages[*]}"
    install_packages "${packages[@]}" && return
    echo "run: cannot install them. On Debian or Ubuntu, do this as root and try again:" >&2
    echo "    apt-get update && apt-get install ${packages[*]}" >&2
    exit 1
}

# An environment goes stale when it is moved, or when its Python or the pins change.
describe_environment() {
    pwd && .venv/bin/python --version 2>&1 && cat pyproject.toml
}

need_environment() {
    [[ -f .venv/made && $(<.venv/made) == "$(describe_environment)" ]] && return

    need venv
    python3 -m venv --clear .venv
    .venv/bin/python -m pip install --quiet 'pip>=25.1' # the first with --group
    describe_environment >.venv/made
}

# Puts a group of the tools that pyproject.toml pins into .venv.
need_pinned() {
    need_environment
    [[ -f .venv/has-$1 ]] && return

    echo "Installing the pinned group '$1' into .venv"
    .venv/bin/python -m pip install --quiet --group "$1"
    touch ".venv/has-$1"
}
