spring:
  application:
    name: bert-gateway
  main:
    banner-mode: "off"
server:
  netty:
    # Until a request is complete, none of the gateway's limits sees its connection.
    idle-timeout: 30s
bert:
  gateway:
    # There is no tracer here to give observations to.
    measurement: timers
management:
  endpoints:
    web:
      discovery:
        enabled: false
      exposure:
        include: [health, prometheus]
  endpoint:
    health:
      probes:
        enabled: true
