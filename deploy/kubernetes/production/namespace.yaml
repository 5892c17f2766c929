apiVersion: v1
kind: Namespace
metadata:
  name: jab
  labels:
    pod-security.kubernetes.io/enforce: restricted
