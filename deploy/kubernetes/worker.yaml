apiVersion: apps/v1
kind: Deployment
metadata:
  name: firstreply-worker
spec:
  replicas: 2
  selector:
    matchLabels: { app: firstreply, role: worker }
  template:
    metadata:
      labels: { app: firstreply, role: worker }
    spec:
      containers:
        - name: firstreply
          image: firstreply
          args: [serve, --roles=worker, --host=0.0.0.0, --port=8080]
          resources:
            requests: { cpu: 2, memory: 1536Mi }
            limits: { memory: 3Gi }
