# docker compose up            the demo: http://localhost:8080 and TCP port 9484
# docker compose up haproxy    two demo gateways, HAProxy and Redis: http://localhost:8081 and TCP port 9485
# docker compose up node       the demo as the Erlang node demo@127.0.0.1 on port 9100; needs ERLANG_COOKIE
#
# The demo's token is public, so these ports are published on the host's loopback only.

x-gateway: &gateway
  build:
    context: .
    dockerfile: gateway-app/Dockerfile
  read_only: true
  # Netty loads its native library from here.
  tmpfs: /tmp:exec
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  mem_limit: 1g
  stop_grace_period: 45s

x-demo: &demo
  SPRING_PROFILES_ACTIVE: demo
  # The container's own loopback, which the demo binds to, cannot be published.
  SERVER_ADDRESS: 0.0.0.0
  BERT_GATEWAY_TCP_ADDRESS: 0.0.0.0

x-replica: &replica
  <<: *gateway
  profiles: [cluster]
  depends_on: [redis]
  environment:
    <<: *demo
    # Both believe the address that a proxy names, so a replica must publish no port.
    BERT_GATEWAY_TCP_PROXYPROTOCOL: 'true'
    # Docker takes the addresses of its networks from these blocks.
    BERT_GATEWAY_TRUSTEDPROXIES: 10.0.0.0/8,172.16.0.0/12,192.168.0.0/16
    BERT_GATEWAY_LIMITS_RATE: '1000'
    BERT_GATEWAY_REDIS_URL: redis://redis:6379

services:
  gateway:
    <<: *gateway
    environment: *demo
    ports:
      - 127.0.0.1:8080:8080
      - 127.0.0.1:9484:9484

  node:
    <<: *gateway
    profiles: [node]
    environment:
      <<: *demo
      BERT_GATEWAY_NODE_NAME: demo@127.0.0.1
      BERT_GATEWAY_NODE_COOKIE: ${ERLANG_COOKIE:-}
      BERT_GATEWAY_NODE_ADDRESS: 0.0.0.0
      BERT_GATEWAY_NODE_PORT: '9100'
    ports:
      - 127.0.0.1:9100:9100

  gateway-1: *replica

  gateway-2: *replica

  haproxy:
    image: haproxy:lts
    profiles: [cluster]
    depends_on: [gateway-1, gateway-2]
    volumes:
      - ./gateway-app/deploy/haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro
    ports:
      - 127.0.0.1:8081:8080
      - 127.0.0.1:9485:9484

  redis:
    image: redis:7
    profiles: [cluster]
    # The buckets need not outlive a restart.
    command: [redis-server, --save, '', --maxmemory, 64mb, --maxmemory-policy, volatile-ttl]
