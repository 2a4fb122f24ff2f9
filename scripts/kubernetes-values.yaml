# UNTESTED values for JupyterHub's Helm chart, version 4: they have never been
# given to a cluster. docs/hosting.md says how to use them.
hub:
  config:
    JupyterHub:
      # Each person signs up with a password, and the teacher lets them in.
      authenticator_class: nativeauthenticator.NativeAuthenticator
    Authenticator:
      admin_users: [teacher]
      allow_all: true
    Spawner:
      http_timeout: 300 # the first start makes the captures
    NativeAuthenticator:
      open_signup: false
      minimum_password_length: 10

proxy:
  service:
    # Reachable only by `kubectl port-forward` until you add an ingress with HTTPS.
    type: ClusterIP

singleuser:
  image:
    # The image that scripts/Dockerfile builds, in your own registry.
    name: registry.example.com/iqbook
    tag: "1"
  cmd: [iqbook, lab, --jupyterhub]
  uid: 1000
  fsGid: 1000
  startTimeout: 600
  storage:
    capacity: 2Gi
    # Not the whole home folder, which holds the set-up and the build cache.
    homeMountPath: /home/learner/iqbook-workspace
  memory:
    guarantee: 1G
    limit: 2G
  cpu:
    guarantee: 0.25
