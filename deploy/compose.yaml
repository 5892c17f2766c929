# Three silos with PostgreSQL and Redis, on http://127.0.0.1:5081, 5082 and 5083.
#   deploy/secrets/generate.sh && docker compose -f deploy/compose.yaml up --build
name: jabcluster

x-silo: &silo
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # The number of compute threads follows this.
  cpus: 1
  mem_limit: 1g
  stop_grace_period: 30s
  depends_on: [postgres, redis]
  secrets:
    - { source: api-key, target: /etc/jab/settings/Jab__ApiKeys__0 }
    - { source: postgres-connection, target: /etc/jab/settings/Jab__Postgres }
    - { source: redis-connection, target: /etc/jab/settings/Jab__Redis }
    - { source: tls-certificate, target: /etc/jab/tls/tls.crt }
    - { source: tls-key, target: /etc/jab/tls/tls.key }
    - { source: tls-authority, target: /etc/jab/tls/ca.crt }

x-settings: &settings
  ASPNETCORE_HTTP_PORTS: "8080"
  Jab__Cluster__SiloPort: "11111"
  Jab__Cluster__GatewayPort: "30000"
  Jab__Cluster__ProbeSeconds: "2"
  Jab__SecretsDirectory: /etc/jab/settings
  Jab__Tls__Certificate: /etc/jab/tls/tls.crt
  Jab__Tls__Key: /etc/jab/tls/tls.key
  Jab__Tls__Authority: /etc/jab/tls/ca.crt

services:
  silo-1:
    <<: *silo
    environment:
      <<: *settings
      Jab__Cluster__SiloName: silo-1
      Jab__Cluster__AdvertisedIp: 172.29.87.11
    networks:
      default: { ipv4_address: 172.29.87.11 }
    ports: ["127.0.0.1:5081:8080"]

  silo-2:
    <<: *silo
    environment:
      <<: *settings
      Jab__Cluster__SiloName: silo-2
      Jab__Cluster__AdvertisedIp: 172.29.87.12
    networks:
      default: { ipv4_address: 172.29.87.12 }
    ports: ["127.0.0.1:5082:8080"]

  silo-3:
    <<: *silo
    environment:
      <<: *settings
      Jab__Cluster__SiloName: silo-3
      Jab__Cluster__AdvertisedIp: 172.29.87.13
    networks:
      default: { ipv4_address: 172.29.87.13 }
    ports: ["127.0.0.1:5083:8080"]

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: jab
      POSTGRES_DB: jab
      POSTGRES_PASSWORD_FILE: /run/secrets/postgres-password
    secrets: [postgres-password]
    volumes: ["postgres:/var/lib/postgresql/data"]

  redis:
    image: redis:7.4
    restart: unless-stopped
    command: [redis-server, /run/secrets/redis.conf, --appendonly, "yes"]
    secrets:
      - { source: redis-configuration, target: /run/secrets/redis.conf }
    volumes: ["redis:/data"]

networks:
  # A silo must know its own address, so the silos' are fixed, outside the range that Docker hands out.
  default:
    ipam:
      config:
        - { subnet: 172.29.87.0/24, ip_range: 172.29.87.128/25 }

volumes:
  postgres:
  redis:

secrets:
  api-key: { file: secrets/generated/api-key }
  postgres-connection: { file: secrets/generated/postgres-connection }
  postgres-password: { file: secrets/generated/postgres-password }
  redis-connection: { file: secrets/generated/redis-connection }
  redis-configuration: { file: secrets/generated/redis.conf }
  tls-certificate: { file: secrets/generated/tls.crt }
  tls-key: { file: secrets/generated/tls.key }
  tls-authority: { file: secrets/generated/ca.crt }
