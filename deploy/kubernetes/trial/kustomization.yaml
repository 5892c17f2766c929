# Small silos with a PostgreSQL and a Redis of their own. Run deploy/secrets/generate.sh first.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: jab-trial
resources:
  - namespace.yaml
  - ../base
  - ../../secrets
  - postgres.yaml
  - redis.yaml
patches:
  - path: silos.yaml
