# All servers share one class path, so each profile switches on one of them. Nothing is tuned.
server.address: 127.0.0.1
spring.main.web-application-type: none
spring.grpc.server.enabled: false
spring.autoconfigure.exclude: org.springframework.boot.security.autoconfigure.rsocket.RSocketSecurityAutoConfiguration
bert.gateway.enabled: false
bert.codec.converters-enabled: false
---
spring.config.activate.on-profile: bert
spring.main.web-application-type: servlet
server.port: ${web-port}
bert.gateway:
  web.enabled: true
  enabled: true
  tcp:
    address: 127.0.0.1
    port: ${port}
  modules:
    - name: Orders
      authorities: [SCOPE_orders]
---
spring.config.activate.on-profile: grpc
spring.grpc.server:
  enabled: true
  address: 127.0.0.1
  port: ${port}
---
spring.config.activate.on-profile: rsocket
spring.autoconfigure.exclude: ""
spring.rsocket.server:
  address: 127.0.0.1
  port: ${port}
---
spring.config.activate.on-profile: webflux
spring.main.web-application-type: reactive
server.port: ${port}
---
spring.config.activate.on-profile: mvc
spring.main.web-application-type: servlet
server.port: ${port}
