#!/bin/sh
# imports.sh SHARED_LIBRARY: it calls nothing that prints, ends the process or takes its signals.
. "$(dirname "$0")/common.sh"

prints='stdout|stderr|v?[fd]?w?printf|puts|putw?char(_unlocked)?|perror|psignal|v?syslog|v?warnx?'
ends='abort|assert.*|_?[eE]xit|quick_exit|v?errx?|error(_at_line)?|raise|kill'
signals='(bsd_|sysv_)?signal|sigaction|sigset|sigignore'

# Hardening turns printf into __printf_chk. Its own __stack_chk_fail acts only on corrupt memory.
symbols --dynamic --undefined-only "$1"
sed 's/[@ ].*//' "$scratch/symbols" | grep -Ex "(__)?($prints|$ends|$signals)(_chk)?" |
    none 'imports'
