apiVersion: v1
kind: Namespace
metadata:
  name: jab-trial
  labels:
    pod-security.kubernetes.io/enforce: restricted
