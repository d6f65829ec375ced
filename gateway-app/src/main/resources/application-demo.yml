# The demo's token is public, so it listens on this machine alone.
server:
  address: 127.0.0.1
bert:
  gateway:
    tcp:
      address: 127.0.0.1
    public-modules: [Bert, CalcPublic, Demo]
    console:
      enabled: true
