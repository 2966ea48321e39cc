#!/bin/sh
# Runs a test with a Turkish locale at hand, which few machines have built. Usage: locale.sh TEST
set -eu
LOCPATH=$(mktemp -d)
export LOCPATH
trap 'rm -rf "$LOCPATH"' EXIT
if ! localedef -i tr_TR -f ISO-8859-9 "$LOCPATH/tr_TR"; then
    echo 'Skipped: localedef cannot build tr_TR. On Debian it needs the package locales.'
    exit 77
fi
${MESON_EXE_WRAPPER:-} "$1"
