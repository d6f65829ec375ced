package io.bertgateway.app;

/** A gateway that is set up by its properties alone. */
@SpringBootApplication
public class GatewayApplication {

public static void main(String[] args) {
SpringApplication.run(GatewayApplication.class, args);
}

}
