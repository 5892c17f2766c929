apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: jab
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: jab
  policyTypes: [Ingress]
  ingress:
    # HTTP is guarded by API keys.
    - ports:
        - { port: http }
    - ports:
        - { port: silo }
      from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: jab
    - ports:
        - { port: gateway }
      from:
        - podSelector:
            matchLabels:
              jabcluster/orleans-client: "true"
