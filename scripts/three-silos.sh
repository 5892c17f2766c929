#!/usr/bin/env bash
# Starts PostgreSQL, Redis and three silos on this machine, all on loopback, until Ctrl+C. Nothing is kept afterwards.
# Usage: scripts/three-silos.sh [PORT]    The silos serve HTTP on PORT to PORT+2 (default 5081), and Redis takes PORT+3.
# Set SILO to the path of a built JabCluster.Silo to skip the build.
set -euo pipefail

port=${1:-5081}
root=$(cd "$(dirname "$0")/.." && pwd)
fail() { echo "three-silos: $1" >&2; exit 1; }
[[ $port =~ ^[1-9][0-9]{3,4}$ ]] || fail "PORT must be a number from 1024 up, not '$port'."

for bin in /usr/lib/postgresql/*/bin; do PATH=$bin:$PATH; done
for program in dotnet initdb postgres redis-server curl; do
  command -v "$program" >/dev/null || fail "$program is not installed. On Debian or Ubuntu: apt-get install postgresql redis-server curl"
done

if [[ -z ${SILO:-} ]]; then
  echo "Building…"
  dotnet build "$root/src/Cli" --configuration Release --verbosity quiet --nologo
  SILO=$root/artifacts/bin/Silo/release/JabCluster.Silo
fi

work=$(mktemp -d /tmp/jab-cluster.XXXXXX)
silos=()
stores=()
stop() {
  trap '' INT TERM
  # The silos go first, so that they can still save their jobs.
  for pid in ${silos[@]+"${silos[@]}"}; do kill "$pid" 2>/dev/null || true; done
  for pid in ${silos[@]+"${silos[@]}"}; do wait "$pid" || true; done
  for pid in ${stores[@]+"${stores[@]}"}; do kill "$pid" 2>/dev/null || true; done
  wait
  rm -rf "$work"
}
trap stop EXIT
trap 'exit 0' INT TERM HUP

# PostgreSQL refuses to run as root. It listens only on a socket in this private folder, so it needs no password.
as_owner=(env)
if [[ $EUID == 0 ]]; then
  chown postgres "$work"
  as_owner=(setpriv --reuid=postgres --regid=postgres --clear-groups)
fi
cd "$work"
"${as_owner[@]}" initdb --pgdata=data --username=jab --auth=trust --encoding=UTF8 --locale=C --no-sync >/dev/null

# Each server gets a process group of its own, so that Ctrl+C reaches only this script, which stops them in order.
set -m
"${as_owner[@]}" postgres -D data -h '' -k "$work" >postgres.log 2>&1 </dev/null &
stores+=($!)

password=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
printf 'bind 127.0.0.1\nport %d\nrequirepass %s\nsave ""\n' $((port + 3)) "$password" >redis.conf
redis-server redis.conf >redis.log 2>&1 </dev/null &
stores+=($!)

export Jab__Postgres="Host=$work;Database=postgres;Username=jab" Jab__Redis="127.0.0.1:$((port + 3)),password=$password"
export Jab__Threads=$((($(getconf _NPROCESSORS_ONLN) + 2) / 3))
for n in 1 2 3; do
  "$SILO" --urls "http://127.0.0.1:$((port + n - 1))" --Jab:Cluster:SiloName="silo-$n" >"silo-$n.log" 2>&1 </dev/null &
  silos+=($!)
done
set +m

urls=
for n in 1 2 3; do
  url=http://127.0.0.1:$((port + n - 1))
  urls+=${urls:+,}$url
  until grep -qs ' is ready: ' "silo-$n.log" && curl --silent --fail --noproxy '*' --output /dev/null "$url/health/ready"; do
    kill -0 "${stores[1]}" 2>/dev/null || fail "Redis did not start: $(tail -n 2 redis.log)"
    kill -0 "${silos[n - 1]}" 2>/dev/null || fail "silo-$n did not start: $(tail -n 1 "silo-$n.log")"
    sleep 0.2
  done
  echo "silo-$n  $url  process ${silos[n - 1]}"
done

cat <<END

The cluster is up; its logs are in $work. In another terminal, from $root:

  artifacts/bin/Cli/release/jab run data/sunspots.csv --replicates 2e8 --cluster $urls

Then 'kill -9' one of the processes above, and the job still gives the same answer. Ctrl+C here stops everything.
END
wait "${stores[0]}"
