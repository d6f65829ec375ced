spring:
  application:
    name: bert-gateway
  main:
    banner-mode: "off"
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
