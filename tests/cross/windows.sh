#!/usr/bin/env bash
# Uses the build for Windows as a user would, under Wine. Usage: windows.sh BUILD-FOLDER
set -u
# shellcheck source=../cli/harness.sh
. "$(dirname "$0")/../cli/harness.sh"
root=$(realpath "$(dirname "$0")/../..")
built=$(realpath "$1")
mingw=x86_64-w64-mingw32

windows() { LC_ALL=C.UTF-8 wine "$@"; }

install_here() {
    exits 0 meson install --no-rebuild -C "$built" --destdir "$PWD/staged"
    mv "$(dirname "$(find staged -name bin)")" prefix
}

the_dll_exports_what_the_headers_declare() {
    cat "$root"/include/swe/*.h | $mingw-gcc -E -P -I "$root/include" -x c - |
        grep -o '\<swe_[a-z0-9_]*(' | tr -d '(' | sort -u >declared
    $mingw-objdump -p "$built/lib/libswe-1.dll" |
        sed -n '/Name Pointer\] Table/,/^$/s/^\t\[ *[0-9]*\] //p' | sort >exported
    holds exported '^swe_mesh_read$'
    exits 0 diff declared exported
}

the_dll_and_swe_run_need_only_windows() {
    for file in lib/libswe-1.dll lib/cli/swe-run.exe; do
        equal "$($mingw-objdump -p "$built/$file" | sed -n 's/.*DLL Name: //p' | sort | xargs)" \
            'KERNEL32.dll msvcrt.dll'
    done
}

# Whether one fails depends on where the stack happens to lie, so a run would prove little.
no_move_of_a_wide_vector_needs_alignment() {
    $mingw-objdump -d "$built/lib/libswe-1.dll" | grep '%[yz]mm' >wide
    holds wide vmovupd
    equal "$(grep -Ec 'vmov(ap[sd]|dqa(32|64)?) .*\(' wide)" 0
}

# runs_the_pond PROGRAM
runs_the_pond() {
    WINEPATH=Z:$built/lib exits 0 windows "$built/examples/pond.exe"
    mv stdout expected
    exits 0 windows "$1"
    [[ -s stdout ]] || fail "$1 printed nothing"
    cmp expected stdout || fail "$1 gave another result"
}

a_program_links_by_pkg_config() {
    install_here
    export PKG_CONFIG_LIBDIR=$PWD/prefix/lib/pkgconfig
    local flags
    read -ra flags < <(pkg-config --define-prefix --cflags --libs --static swe)
    exits 0 $mingw-gcc "$root/examples/pond.c" -static "${flags[@]}" -o static.exe
    runs_the_pond static.exe

    read -ra flags < <(pkg-config --define-prefix --cflags --libs swe)
    exits 0 $mingw-gcc "$root/examples/pond.c" "${flags[@]}" -o prefix/bin/shared.exe
    exits 0 $mingw-objdump -p prefix/bin/shared.exe
    holds stdout 'DLL Name: libswe-1.dll'
    runs_the_pond prefix/bin/shared.exe
}

a_program_links_by_cmake() {
    install_here
    cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.16)
project(pond C)
find_package(swe 1 REQUIRED)
foreach(kind swe static)
  add_executable(\${kind} "$root/examples/pond.c")
  target_link_libraries(\${kind} swe::\${kind})
endforeach()
END
    exits 0 cmake -G Ninja -B made -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=$mingw-gcc \
        -DCMAKE_PREFIX_PATH="$PWD/prefix"
    exits 0 ninja -C made
    runs_the_pond made/static.exe
    cp prefix/bin/libswe-1.dll made
    runs_the_pond made/swe.exe
}

swe_run_takes_accents_spaces_backslashes_and_drives() {
    local swe_run=$built/lib/cli/swe-run.exe here="Z:${PWD//\//\\}"
    cp -R "$root/examples/river" 'Études 水'
    mv 'Études 水/flood.ini' "Études 水/crue d'été.ini"
    for end in 60 120; do # the second run replaces the files of the first
        exits 0 windows "$swe_run" "$here\\Études 水\\crue d'été.ini" --set run.end=$end \
            --out "$here\\résultats 水\\n° 1\\"
        equal "$(total 'résultats 水/n° 1' time)" $end
    done
    holds stdout 'résultats 水'
    equal "$(find . -name '*.part' -o -name '.swe-run-*')" ''

    exits 0 windows "$swe_run" "Études 水\\crue d'été.ini" --set run.end=60
    is_png "crue d'été/profile.png"
    exits 2 windows "$swe_run" 'Études 水\où.ini'
    holds stderr 'cannot open Études 水.où.ini: No such file'
}

run_tests the_dll_exports_what_the_headers_declare the_dll_and_swe_run_need_only_windows \
    no_move_of_a_wide_vector_needs_alignment a_program_links_by_pkg_config \
    a_program_links_by_cmake swe_run_takes_accents_spaces_backslashes_and_drives
