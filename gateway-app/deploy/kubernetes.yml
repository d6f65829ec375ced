# Two gateways behind a Service. Push the image to your registry and name it below, then:
#
#   kubectl create secret generic bert-gateway --from-literal=reports-token="$(openssl rand -hex 32)"
#   kubectl apply -f kubernetes.yml
apiVersion: v1
kind: ConfigMap
metadata:
  name: bert-gateway
data:
  application.yml: |
    bert:
      gateway:
        modules:
          - name: Reports
            upstream: tcp://reports:9484
        tokens:
          - name: reports
            secret: ${reports-token}
            modules: [Reports]
        # Name the addresses of your ingress, or all web callers behind it share its limits.
        # trusted-proxies: [10.42.7.0/24]
        limits:
          rate: 1000
        redis:
          url: redis://redis:6379
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: bert-gateway
spec:
  replicas: 2
  selector:
    matchLabels: { app: bert-gateway }
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  template:
    metadata:
      labels: { app: bert-gateway }
    spec:
      automountServiceAccountToken: false
      # The variables of a Service called bert-gateway would be read as bert.gateway.* properties.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 50
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: gateway
          image: bert-gateway:0.1.0
          ports:
            - { name: web, containerPort: 8080 }
            - { name: bert, containerPort: 9484 }
          resources:
            requests: { cpu: '1', memory: 1Gi }
            limits: { memory: 1Gi }
          startupProbe:
            httpGet: { path: /actuator/health/liveness, port: web }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /actuator/health/liveness, port: web }
          readinessProbe:
            httpGet: { path: /actuator/health/readiness, port: web }
            periodSeconds: 2
          lifecycle:
            # Connections still arrive for a moment after a pod is told to stop.
            preStop:
              exec: { command: [sleep, '5'] }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /app/config, readOnly: true }
            - { name: secrets, mountPath: /run/secrets, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: config, configMap: { name: bert-gateway } }
        - { name: secrets, secret: { secretName: bert-gateway } }
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata:
  name: bert-gateway
spec:
  selector: { app: bert-gateway }
  ports:
    - { name: web, port: 8080, targetPort: web }
    - { name: bert, port: 9484, targetPort: bert }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: bert-gateway
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: bert-gateway }
