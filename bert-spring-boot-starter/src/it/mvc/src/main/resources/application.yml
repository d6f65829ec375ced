server:
  servlet:
    context-path: /library
spring:
  jpa:
    open-in-view: true
  security:
    user:
      name: ada
      password: ${LIBRARIAN_PASSWORD}
      roles: LIBRARIAN
bert:
  gateway:
    tcp:
      enabled: false
    web:
      enabled: true
    modules:
      - name: Catalog
        authorities: ROLE_LIBRARIAN
