# The demo's token is public, so it listens on this machine alone.
server:
  address: 127.0.0.1
bert:
  gateway:
    tcp:
      address: 127.0.0.1
    # A name and a cookie switch it on.
    node:
      address: 127.0.0.1
      modules: [CalcPrivate]
    public-modules: [Bert, CalcPublic, Demo]
    console:
      enabled: true
