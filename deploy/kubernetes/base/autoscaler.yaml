apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: jab
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: jab }
  minReplicas: 3
  # A silo opens up to 10 connections, and PostgreSQL allows 100 by default. An update adds one pod.
  maxReplicas: 8
  # One long job keeps every silo busy, so the cluster grows until the work is done.
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
  behavior:
    scaleDown:
      stabilizationWindowSeconds: 300
      policies:
        - { type: Pods, value: 1, periodSeconds: 60 }
