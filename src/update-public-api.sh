#!/bin/sh
# Rewrites each library's PublicAPI.Unshipped.txt from its code. Review the difference before you commit it.
set -eu
cd "$(dirname "$0")"
libraries="Statistics Contracts Client"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for library in $libraries; do
  cp "$library/PublicAPI.Unshipped.txt" "$work/$library"
  { echo '#nullable enable'; grep '^\*REMOVED\*' "$work/$library" || true; } >"$library/PublicAPI.Unshipped.txt"
done

# With the lists empty, the analyzer names every public symbol that has not shipped. The client's build takes in the other two.
if ! DOTNET_CLI_UI_LANGUAGE=en dotnet build Client --no-incremental --tl:off -p:WarningsNotAsErrors=RS0016 >"$work/log"; then
  for library in $libraries; do
    cp "$work/$library" "$library/PublicAPI.Unshipped.txt"
  done
  grep ': error ' "$work/log" >&2 || cat "$work/log" >&2
  exit 1
fi

for library in $libraries; do
  sed -n "s/.*RS0016: Symbol '\(.*\)' is not part of the declared.*$library\.csproj\]\$/\1/p" "$work/log" | LC_ALL=C sort -u >>"$library/PublicAPI.Unshipped.txt"
done
