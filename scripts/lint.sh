# shellcheck shell=bash disable=SC2154 # run sets $build
# The command lint. Each lint_NAME is one linter, and any finding fails it.

# with_files PATTERN [OPTION OF XARGS...] COMMAND...
with_files() {
    find bench examples include lib scripts tests -name "$1" -print0 | sort -z | xargs -0 "${@:2}"
}

# It is the build that the tests use too, so that they need not compile it again.
configure_strict_build() {
    need_test_tools
    configure "$build/release" -Dtests=enabled -Dwerror=true
}

lint_format() {
    need_pinned lint
    with_files '*.[ch]' .venv/bin/clang-format --dry-run --Werror
    with_files '*.[ch]pp' .venv/bin/clang-format --dry-run --Werror
}

lint_shell() {
    need shellcheck
    with_files '*.sh' shellcheck --external-sources --source-path=SCRIPTDIR run .ci/run
}

lint_python() {
    need_pinned lint
    .venv/bin/ruff check --quiet
    .venv/bin/ruff format --quiet --diff
    .venv/bin/mypy --no-error-summary bench examples lib/python scripts tests/layers.py
}

lint_docs() {
    need doxygen
    build_manual
}

lint_warnings() {
    configure_strict_build
    quietly ninja -C "$build/release" -k 0
}

lint_tidy() {
    need clang-tidy
    configure_strict_build
    quietly ninja -C "$build/release" build.ninja # brings compile_commands.json up to date
    # Without carets, the compiler does not count aloud the warnings hidden in system headers.
    # The analyser gets a small budget for each function: the full one takes minutes longer.
    mkdir -p "$build/tidy"
    sed 's/ -fno-thread-jumps//' "$build/release/compile_commands.json" \
        >"$build/tidy/compile_commands.json" # clang lacks that flag
    with_files '*.c' -n 1 -P "$(nproc)" \
        clang-tidy --quiet -p "$build/tidy" --extra-arg={-fno-caret-diagnostics,-Xclang} \
        --extra-arg={-analyzer-config,-Xclang,max-nodes=30000}
}

run_lint() {
    local linter status failed=()
    (($# > 0)) || set -- format shell python docs warnings tidy
    for linter; do
        [[ $(type -t "lint_$linter") == function ]] || refuse "unknown linter '$linter'"
    done

    for linter; do
        echo "lint: $linter"
        # Within `if` or `||`, bash would ignore the failure of all but a linter's last command.
        set +e
        (set -e && "lint_$linter")
        status=$?
        set -e
        ((status == 0)) || failed+=("$linter")
    done
    if ((${#failed[@]} > 0)); then
        echo "lint: failed: ${failed[*]}" >&2
        return 1
    fi
    echo "lint: clean"
}
