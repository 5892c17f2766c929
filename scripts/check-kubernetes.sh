#!/usr/bin/env bash
# Applies every overlay to a real Kubernetes API server on 127.0.0.1. There is no node, so pods are admitted but never run.
# Usage: scripts/check-kubernetes.sh [PORT]    The API server takes PORT (default 16443), and etcd the next two.
# Set KUBERNETES_BIN to a folder with etcd, kube-apiserver, kube-controller-manager and kubectl to skip the download.
set -euo pipefail

port=${1:-16443}
root=$(cd "$(dirname "$0")/.." && pwd)
patience_seconds=120
fail() { echo "check-kubernetes: $1" >&2; exit 1; }
if ! [[ $port =~ ^[1-9][0-9]{3,4}$ ]] || ((port < 1024 || port > 65533)); then
  fail "PORT must be a number from 1024 to 65533, not '$port'."
fi
command -v openssl >/dev/null || fail "openssl is not installed."

work=$(mktemp -d)
pids=()
names=()
stop() {
  trap '' INT TERM HUP
  # Last started, first stopped: the API server does not end without etcd.
  for ((i = ${#pids[@]} - 1; i >= 0; i--)); do
    kill "${pids[i]}" 2>/dev/null || true
    wait "${pids[i]}" 2>/dev/null || true
  done
  rm -rf "$work"
}
trap stop EXIT
trap 'exit 130' INT TERM HUP

find_programs() {
  if [[ -z ${KUBERNETES_BIN:-} ]]; then
    command -v micromamba >/dev/null || fail "Install micromamba, or set KUBERNETES_BIN."
    echo "Installing Kubernetes and etcd from conda-forge…"
    micromamba create --yes --quiet --prefix "$work/conda" --override-channels --channel conda-forge \
      kubernetes-server=1.34 kubernetes-client=1.34 etcd
    KUBERNETES_BIN=$work/conda/bin
  fi
  for program in etcd kube-apiserver kube-controller-manager kubectl; do
    [[ -x $KUBERNETES_BIN/$program ]] || fail "$KUBERNETES_BIN has no $program."
  done
  PATH=$(cd "$KUBERNETES_BIN" && pwd):$PATH
}

# From here on, kubectl knows no cluster but this script's.
write_credentials() {
  local token
  token=$(openssl rand -hex 32)
  echo "$token,admin,admin,system:masters" >tokens.csv
  openssl genrsa -out accounts.key 2048 2>/dev/null
  cat >kubeconfig <<END
apiVersion: v1
kind: Config
current-context: check
contexts: [{ name: check, context: { cluster: check, user: admin } }]
clusters: [{ name: check, cluster: { server: "https://127.0.0.1:$port", certificate-authority: certificates/apiserver.crt } }]
users: [{ name: admin, user: { token: "$token" } }]
END
  export KUBECONFIG=$work/kubeconfig KUBECACHEDIR=$work/cache KUBERC=off
}

# Each server gets a process group of its own, so that Ctrl+C reaches only this script, which stops them in order.
start() {
  set -m
  "$@" >"$1.log" 2>&1 </dev/null &
  set +m
  pids+=($!)
  names+=("$1")
}

# await WHAT COMMAND…: repeats the command until it succeeds, and otherwise shows what it last said.
await() {
  local what=$1 deadline=$((SECONDS + patience_seconds)) said i
  shift
  until said=$("$@" 2>&1); do
    for i in "${!pids[@]}"; do
      kill -0 "${pids[i]}" 2>/dev/null || fail "${names[i]} has ended: $(tail -n 3 "${names[i]}.log")"
    done
    ((SECONDS < deadline)) || fail "Gave up waiting for $what. $said"
    sleep 1
  done
}

start_control_plane() {
  local clients=http://127.0.0.1:$((port + 1)) peers=http://127.0.0.1:$((port + 2))
  start etcd --data-dir etcd --listen-client-urls "$clients" --advertise-client-urls "$clients" \
    --listen-peer-urls "$peers" --initial-advertise-peer-urls "$peers" --initial-cluster "default=$peers"
  # Only its own log shows that the port is this etcd's, and not one that was there before.
  await etcd grep --quiet 'ready to serve client requests' etcd.log

  # The reconciler of endpoints refuses a loopback address.
  start kube-apiserver --etcd-servers "$clients" --bind-address 127.0.0.1 --advertise-address 127.0.0.1 --secure-port "$port" \
    --endpoint-reconciler-type none --cert-dir certificates --token-auth-file tokens.csv --authorization-mode RBAC \
    --service-cluster-ip-range 10.0.0.0/24 --service-account-issuer "https://127.0.0.1:$port" \
    --service-account-key-file accounts.key --service-account-signing-key-file accounts.key
  await "the API server" kubectl get --raw /readyz

  start kube-controller-manager --kubeconfig kubeconfig --secure-port 0 --leader-elect=false \
    --controllers deployment,replicaset,statefulset,serviceaccount,horizontalpodautoscaling --horizontal-pod-autoscaler-sync-period 1s
}

# A copy, so that the checkout gets no secrets and its own are not read.
copy_manifests() {
  mkdir -p deploy/secrets
  cp -R "$root/deploy/kubernetes" deploy
  cp "$root/deploy/secrets/generate.sh" "$root/deploy/secrets/kustomization.yaml" deploy/secrets
  deploy/secrets/generate.sh >/dev/null
  mkdir deploy/kubernetes/on-queue
  printf 'namespace: jab-on-queue\nresources: [../production]\ncomponents: [../scale-on-queue]\n' \
    >deploy/kubernetes/on-queue/kustomization.yaml
}

# apply OVERLAY NAMESPACE
apply() {
  kubectl --namespace "$2" apply --kustomize "deploy/kubernetes/$1" --validate=strict --warnings-as-errors >/dev/null ||
    fail "The API server does not accept the overlay $1."
}

# has_pods NAMESPACE COUNT: a refused pod shows only as an event of its controller.
has_pods() {
  local pods
  pods=$(kubectl --namespace "$1" get pods --output name) || return
  [[ $(wc -w <<<"$pods") -eq $2 ]] && return
  echo "It has: ${pods:-none}"
  kubectl --namespace "$1" get events --field-selector reason=FailedCreate --output 'jsonpath={.items[0].message}'
  return 1
}

# Without this, admitted pods would prove nothing about the level.
refuses_a_careless_pod() {
  local said
  said=$(kubectl --namespace "$1" run careless --image none --dry-run=server 2>&1) || true
  [[ $said == *'violates PodSecurity "restricted'* ]] || fail "The namespace $1 does not enforce the restricted level: $said"
}

# check_overlay OVERLAY NAMESPACE PODS
check_overlay() {
  apply "$@"
  await "$3 pods in $2" has_pods "$2" "$3"
  refuses_a_careless_pod "$2"
  echo "ok  $1: accepted, and its $3 pods admitted at the restricted level"
}

# Runs the shell example of docs/kubernetes.md that holds the text.
run_from_manual() {
  local commands
  commands=$(awk -v text="$1" '/^```/ { if (inside && index(block, text)) printf "%s", block; inside = !inside; block = ""; next }
    inside { block = block $0 "\n" }' "$root/docs/kubernetes.md")
  [[ -n $commands ]] || fail "docs/kubernetes.md has no example with '$1'."
  bash -e -c "$commands" >/dev/null || fail "This example of docs/kubernetes.md fails: $commands"
}

autoscaler_is_idle() {
  kubectl --namespace jab get horizontalpodautoscaler jab --output 'jsonpath={.status.conditions[*].reason}' | grep ScalingDisabled
}

check_restore() {
  run_from_manual 'scale deployment/jab --replicas=0'
  apply production jab
  await "the autoscaler to stand back" autoscaler_is_idle
  has_pods jab 0 || fail "Silos run during the restore."
  run_from_manual 'scale deployment/jab --replicas=1'
  await "the silos to come back" has_pods jab "$silos"
  echo "ok  restore: no silo after an apply, and $silos after the manual's command"
}

find_programs
cd "$work"
write_credentials
start_control_plane
copy_manifests
kube-apiserver --version

silos=3
stores=2
# The base alone brings no namespace.
kubectl create namespace jab-base >/dev/null
kubectl label namespace jab-base pod-security.kubernetes.io/enforce=restricted >/dev/null
check_overlay base jab-base "$silos"
check_overlay trial jab-trial $((silos + stores))
check_overlay production jab "$silos"
check_overlay on-queue jab-on-queue "$silos"
check_restore
