apiVersion: apps/v1
kind: Deployment
metadata:
  name: jab
  labels:
    app.kubernetes.io/name: jab
spec:
  # The autoscaler owns the number of replicas; naming one here would reset it at every apply.
  # It leaves 0 alone, and so does an apply: after scaling to 0, scale to 1 by hand.
  selector:
    matchLabels:
      app.kubernetes.io/name: jab
  minReadySeconds: 5
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: jab
    spec:
      # Silos find each other through Redis and never call the Kubernetes API.
      automountServiceAccountToken: false
      enableServiceLinks: false
      # 5 s of preStop, then up to 20 s for the silo to hand its jobs over.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: silo
          image: jabcluster:0.1.0
          ports:
            - { name: http, containerPort: 8080 }
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
          env:
            - name: Jab__Cluster__AdvertisedIp
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: Jab__Cluster__SiloName
              valueFrom:
                fieldRef: { fieldPath: metadata.name }
            # The CPU limit, rounded up.
            - name: Jab__Threads
              valueFrom:
                resourceFieldRef: { resource: limits.cpu, divisor: "1" }
            - { name: ASPNETCORE_HTTP_PORTS, value: "8080" }
            - { name: Jab__Cluster__SiloPort, value: "11111" }
            - { name: Jab__Cluster__GatewayPort, value: "30000" }
            # A pod at its CPU limit is throttled and answers late.
            - { name: Jab__Cluster__ProbeSeconds, value: "2" }
            - { name: Jab__SecretsDirectory, value: /etc/jab/settings }
            - { name: Jab__Tls__Certificate, value: /etc/jab/tls/tls.crt }
            - { name: Jab__Tls__Key, value: /etc/jab/tls/tls.key }
            - { name: Jab__Tls__Authority, value: /etc/jab/tls/ca.crt }
            - { name: Logging__Console__FormatterName, value: json }
          # A silo serves HTTP only once it has joined, and waits up to 60 s for PostgreSQL and Redis before that.
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 90
          # Not /health/ready: all silos share one store, so its failure would empty the Service, and nobody would get their 503.
          readinessProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 2
          # Patient, because an evicted silo can answer late while it rejoins.
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          # Lets the Service drop the pod before it stops listening.
          lifecycle:
            preStop:
              sleep: { seconds: 5 }
          resources:
            requests: { cpu: "2", memory: 2Gi }
            limits: { cpu: "2", memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - { name: settings, mountPath: /etc/jab/settings, readOnly: true }
            - { name: tls, mountPath: /etc/jab/tls, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        # One key for each setting: Jab__ApiKeys__0, Jab__Postgres and Jab__Redis.
        - name: settings
          secret:
            secretName: jab-settings
            defaultMode: 0440
        - name: tls
          secret:
            secretName: jab-tls
            defaultMode: 0440
        - name: tmp
          emptyDir: { sizeLimit: 256Mi }
