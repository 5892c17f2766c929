#!/bin/sh
# Lists each library's new public members in its PublicAPI.Unshipped.txt. It never touches a shipped list, so a removal still fails.
set -eu
cd "$(dirname "$0")"
libraries="Statistics Contracts Client Silo"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for library in $libraries; do
  cp "$library/PublicAPI.Unshipped.txt" "$work/$library"
  echo '#nullable enable' >"$library/PublicAPI.Unshipped.txt"
done

# With the lists empty, the analyzer names every public symbol that has not shipped. The command's build takes in all the libraries.
# As a variable, the exception adds to those in Directory.Build.props; -p would replace them.
if ! WarningsNotAsErrors=RS0016 DOTNET_CLI_UI_LANGUAGE=en dotnet build Cli --no-incremental --tl:off >"$work/log"; then
  for library in $libraries; do
    cp "$work/$library" "$library/PublicAPI.Unshipped.txt"
  done
  grep ': error ' "$work/log" >&2 || cat "$work/log" >&2
  exit 1
fi

for library in $libraries; do
  sed -n "s/.*RS0016: Symbol '\(.*\)' is not part of the declared.*$library\.csproj\]\$/\1/p" "$work/log" | LC_ALL=C sort -u >>"$library/PublicAPI.Unshipped.txt"
done
