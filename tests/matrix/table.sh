#!/usr/bin/env bash
# table.sh PROGRAM PAGE: the manual's table of compositions is the one that the catalogue gives.
set -euo pipefail
"$1" | diff -u -- "$2" - || {
    echo "The page is out of date; ./run docs makes it again" >&2
    exit 1
}
