# Scales on the work that is waiting instead of on CPU. It needs an adapter that serves the metric through the external metrics API.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - patch: |
      apiVersion: autoscaling/v2
      kind: HorizontalPodAutoscaler
      metadata:
        name: jab
      spec:
        metrics:
          # Every silo reports the whole cluster's figure, so the adapter must take their maximum, not their sum.
          - type: External
            external:
              metric: { name: jab_queued_work_seconds }
              # One silo for every 600 seconds of one core.
              target: { type: AverageValue, averageValue: "600" }
