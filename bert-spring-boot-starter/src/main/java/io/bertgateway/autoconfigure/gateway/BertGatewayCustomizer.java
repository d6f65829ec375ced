package io.bertgateway.autoconfigure.gateway;

/** A bean that changes the gateway's builder after the properties have been applied. */
@FunctionalInterface
public interface BertGatewayCustomizer {

void customize(Gateway.Builder gateway);

}
