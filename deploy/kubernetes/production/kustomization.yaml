# Silos for a PostgreSQL and a Redis that you run. Create the secrets jab-settings and jab-tls first: see docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: jab
resources:
  - namespace.yaml
  - ../base
images:
  - name: jabcluster
    # Where you pushed the image.
    newName: registry.example.com/jabcluster
patches:
  - path: silos.yaml
