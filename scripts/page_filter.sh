#!/bin/sh
# page_filter.sh PAGE.md: adapts a page's links for Doxygen, which cannot follow one to a heading,
# nor in some versions one to a file whose path has a space. So each page is labelled by its name,
# a link goes to that label, and a link within a page becomes plain text.
sed -E -e "1s/^# .*/& {#page-$(basename "$1" .md)}/" \
    -e 's/\[([^]]*)\]\(#[^)]*\)/\1/g' \
    -e 's,\]\(([^):]*/)?([^):/]*)\.md(#[^)]*)?\),](@ref page-\2),g' \
    -e 's/\{#page-README\}/{#mainpage}/; s/@ref page-README/@ref index/g' "$1"
