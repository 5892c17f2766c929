#!/usr/bin/env bash
# Makes a self-contained jab as an archive and as a Python wheel for each platform, and the R package.
# Usage: scripts/package.sh [--out DIR] [PLATFORM...]    The default is every platform, into artifacts/dist.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
out=$root/artifacts/dist
if [[ ${1:-} == --out ]]; then
  out=$2
  shift 2
fi
mkdir -p "$out"
out=$(cd "$out" && pwd)
python=
for candidate in ${PYTHON:-python3 python /usr/bin/python3}; do
  if [[ -z $python ]] && "$candidate" -c 'import build.env, setuptools, wheel' 2>/dev/null; then
    python=$candidate
  fi
done
[[ -n $python ]] || { echo "The wheels need a Python with three packages: pip install build setuptools wheel" >&2 && exit 1; }
version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' "$root/Directory.Build.props")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

platforms=("$@")
((${#platforms[@]})) || platforms=(linux-x64 linux-arm64 osx-x64 osx-arm64 win-x64 win-arm64)

# The oldest systems that the runtime and SQLite's library load on.
wheel_tag() {
  case $1 in
    linux-x64) echo manylinux_2_34_x86_64 ;;
    linux-arm64) echo manylinux_2_34_aarch64 ;;
    osx-x64) echo macosx_14_0_x86_64 ;;
    osx-arm64) echo macosx_14_0_arm64 ;;
    win-x64) echo win_amd64 ;;
    win-arm64) echo win_arm64 ;;
    *) echo "There is no platform '$1'." >&2 && return 1 ;;
  esac
}

package() {
  local platform=$1 name=jab-$version-$1 tag
  tag=$(wheel_tag "$platform")
  dotnet publish "$root/src/Cli" -c Release -r "$platform" --self-contained -o "$work/$name" --artifacts-path "$work/build" \
    -p:RunAnalyzers=false -p:SatelliteResourceLanguages=en -p:PublishDocumentationFile=false \
    -p:PublishReferencesDocumentationFiles=false -v quiet --nologo
  cp "$root/LICENSE" "$work/$name"
  if [[ $platform == win-* ]]; then
    (cd "$work" && "$python" -m zipfile -c "$out/$name.zip" "$name")
  else
    tar -czf "$out/$name.tar.gz" -C "$work" "$name"
  fi

  rm -rf "$work/wheel"
  cp -r "$root/clients/python" "$work/wheel"
  mv "$work/$name" "$work/wheel/src/jabcluster/bin"
  printf '[bdist_wheel]\nplat_name = %s\n' "$tag" >"$work/wheel/setup.cfg"
  "$python" -m build --wheel --no-isolation --outdir "$out" "$work/wheel" >"$work/log" 2>&1 || { cat "$work/log" >&2 && return 1; }
}

# One platform whose runtime pack is not to be had does not stop the others.
failed=()
for platform in "${platforms[@]}"; do
  set +e
  (set -e; package "$platform")
  status=$?
  set -e
  ((status == 0)) || failed+=("$platform")
done

if command -v R >/dev/null; then
  (cd "$out" && R CMD build "$root/clients/r" >/dev/null)
else
  echo "R is not installed, so its package was not built." >&2
fi

ls -1 "$out"
((${#failed[@]} == 0)) || { echo "Not made: ${failed[*]}" >&2 && exit 1; }
