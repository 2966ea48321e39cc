# shellcheck shell=sh
# Reads the manual's code.

# block PAGE.md LANGUAGE [NUMBER]: prints that block of code, or all those in the language.
block() {
    awk -v fence="\`\`\`$2" -v wanted="${3:-}" \
        '/^```/ { inside = $0 == fence && (++seen == wanted || !wanted); next } inside' "$1" |
        grep '' || fail "$1 has no block ${3:-} of $2"
}
