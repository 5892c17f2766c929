# One instance without backups: enough for a trial.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: redis
spec:
  serviceName: redis
  selector:
    matchLabels:
      app.kubernetes.io/name: redis
  template:
    metadata:
      labels:
        app.kubernetes.io/name: redis
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: redis
          image: redis:7.4
          ports:
            - { name: redis, containerPort: 6379 }
          # With persistence, a restart of Redis does not make every silo rejoin.
          args: [redis-server, /etc/jab/redis.conf, --appendonly, "yes", --dir, /data]
          readinessProbe:
            tcpSocket: { port: redis }
            periodSeconds: 5
          resources:
            requests: { cpu: 50m, memory: 32Mi }
            limits: { memory: 128Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - { name: secret, mountPath: /etc/jab, readOnly: true }
            - { name: data, mountPath: /data }
      volumes:
        - name: secret
          secret:
            secretName: redis
            defaultMode: 0440
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 1Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: redis
spec:
  selector:
    app.kubernetes.io/name: redis
  ports:
    - { name: redis, port: 6379, targetPort: redis }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: redis
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: redis
  policyTypes: [Ingress]
  ingress:
    - ports:
        - { port: redis }
      from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: jab
    # An Orleans client finds the silos' gateways here.
    - ports:
        - { port: redis }
      from:
        - podSelector:
            matchLabels:
              jabcluster/orleans-client: "true"
