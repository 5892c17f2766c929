# Run generate.sh first: it writes the files named here.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
secretGenerator:
  - name: jab-settings
    files:
      - Jab__ApiKeys__0=generated/api-key
      - Jab__Postgres=generated/postgres-connection
      - Jab__Redis=generated/redis-connection
  - name: jab-tls
    type: kubernetes.io/tls
    files:
      - generated/tls.crt
      - generated/tls.key
      - generated/ca.crt
  - name: postgres
    files:
      - password=generated/postgres-password
  - name: redis
    files:
      - generated/redis.conf
