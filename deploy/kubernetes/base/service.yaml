# Any silo answers for any job, so no affinity is needed.
apiVersion: v1
kind: Service
metadata:
  name: jab
  labels:
    app.kubernetes.io/name: jab
spec:
  selector:
    app.kubernetes.io/name: jab
  ports:
    - { name: http, port: 80, targetPort: http }
