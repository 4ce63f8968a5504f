# firstreply with its roles apart. See docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [http.yaml, poller.yaml, worker.yaml]
patches:
  - path: every-pod.yaml
    target: { kind: Deployment }
configMapGenerator:
  - name: firstreply
    files: [firstreply.yaml]
images:
  - name: firstreply
    newName: registry.example.com/firstreply
    newTag: 0.2.0
