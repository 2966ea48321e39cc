#!/bin/sh
# globals.sh STATIC_LIBRARY: it has no writable globals but the thread-local message.
. "$(dirname "$0")/common.sh"

# Constants that hold pointers are in .data.rel.ro, which only the loader writes.
symbols --defined-only "$1"
grep -E ' (\.[lst]?(data|bss)|\*COM\*)' "$scratch/symbols" |
    grep -Ev ' \.data\.rel\.ro|^message \.tbss|^[.$]' | cut -d ' ' -f 1 | none 'writable'
