apiVersion: apps/v1
kind: Deployment
metadata:
  name: jab
spec:
  template:
    spec:
      containers:
        - name: silo
          resources:
            requests: { cpu: 250m, memory: 256Mi }
            limits: { cpu: "1", memory: 1Gi }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: jab
spec:
  maxReplicas: 4
