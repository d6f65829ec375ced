spring:
  application:
    name: bert-gateway
  main:
    banner-mode: "off"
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
