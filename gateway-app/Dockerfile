# Build from the top of the checkout: docker build -f gateway-app/Dockerfile -t bert-gateway .
ARG BUILD_IMAGE=maven:3.9-eclipse-temurin-25
ARG RUNTIME_IMAGE=eclipse-temurin:25-jre

FROM ${BUILD_IMAGE} AS build
WORKDIR /source
COPY . .
RUN mvn --batch-mode --no-transfer-progress -Dquick -DskipTests --projects gateway-app --also-make package \
    && java -Djarmode=tools -jar gateway-app/target/gateway-app.jar extract --layers --destination /layers

FROM ${RUNTIME_IMAGE}
WORKDIR /app
COPY --from=build /layers/dependencies/ ./
COPY --from=build /layers/snapshot-dependencies/ ./
COPY --from=build /layers/application/ ./
COPY gateway-app/deploy/healthcheck.sh ./

# Each file in /run/secrets becomes a property of its name.
ENV SPRING_CONFIG_IMPORT=optional:configtree:/run/secrets/
# The limit on buffers is a quarter of the heap, and Netty holds them outside it.
ENV JDK_JAVA_OPTIONS="-XX:MaxRAMPercentage=60 -XX:+ExitOnOutOfMemoryError"

USER 10001:10001
EXPOSE 8080 9484
HEALTHCHECK --interval=10s --timeout=3s --start-period=60s CMD ["bash", "/app/healthcheck.sh"]
# Netty loads a native library, of which the JDK warns unless it is allowed.
ENTRYPOINT ["java", "--enable-native-access=ALL-UNNAMED", "-cp", "/app/gateway-app.jar:/app/extensions/*", "io.bertgateway.app.GatewayApplication"]
