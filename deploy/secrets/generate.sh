#!/bin/sh
# Makes an API key, passwords and certificates for the trial overlay and the compose file, in generated/ beside this script.
set -eu
cd "$(dirname "$0")"

# PostgreSQL keeps the password that it was first started with, so a new one would lock the silos out.
if [ -e generated ]; then
  echo "$PWD/generated exists and is kept. For new secrets, delete it and the database's volume."
  exit 0
fi

if ! command -v openssl >/dev/null; then
  echo "This script needs openssl. Install it and run the script again." >&2
  exit 1
fi

# The folder gets its name only once it is complete.
umask 077
draft=$(mktemp -d "$PWD/generated.XXXXXX")
trap 'rm -rf "$draft"' EXIT
cd "$draft"

api_key=$(openssl rand -hex 32)
postgres_password=$(openssl rand -hex 32)
redis_password=$(openssl rand -hex 32)
printf '%s' "$api_key" >api-key
printf '%s' "$postgres_password" >postgres-password
printf 'Host=postgres;Database=jab;Username=jab;Password=%s' "$postgres_password" >postgres-connection
printf 'requirepass %s\n' "$redis_password" >redis.conf
printf 'redis:6379,password=%s' "$redis_password" >redis-connection

cat >openssl.cnf <<'END'
[req]
distinguished_name = subject
[subject]
[authority]
basicConstraints = critical, CA:TRUE
keyUsage = critical, keyCertSign
[peer]
basicConstraints = critical, CA:FALSE
keyUsage = critical, digitalSignature
extendedKeyUsage = serverAuth, clientAuth
END

new_key() {
  openssl ecparam -name prime256v1 -genkey -noout -out "$1"
}

# issue FILE NAME: a certificate that serves for both ends of a connection.
issue() {
  new_key "$1.key"
  openssl req -new -config openssl.cnf -key "$1.key" -subj "/CN=$2" -out request.csr
  if ! said=$(openssl x509 -req -in request.csr -CA ca.crt -CAkey ca.key -set_serial "0x$(openssl rand -hex 16)" \
    -sha256 -days 365 -extfile openssl.cnf -extensions peer -out "$1.crt" 2>&1); then
    echo "$said" >&2
    exit 1
  fi
}

new_key ca.key
openssl req -new -x509 -config openssl.cnf -extensions authority -key ca.key -subj "/CN=JabCluster authority" -sha256 -days 3650 -out ca.crt
issue tls jab-silo
issue client jab-client
rm openssl.cnf request.csr

# Compose mounts these one by one for containers that run as other users. The folder keeps everyone else out.
chmod 644 api-key postgres-password postgres-connection redis.conf redis-connection tls.crt tls.key ca.crt

cd ..
mv "$draft" generated
echo "Wrote $PWD/generated. The API key is in its file api-key."
