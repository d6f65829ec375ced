package io.bertgateway.app;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

import io.bertgateway.app.ernie.ErnieFlags;

/** A gateway that is set up by its properties alone. */
@SpringBootApplication
public class GatewayApplication {

	public static void main(String[] args) {
		SpringApplication application = new SpringApplication(GatewayApplication.class);
		String[] arguments;
		try {
			arguments = ErnieFlags.apply(application, args);
		}
		catch (IllegalArgumentException ex) {
			System.err.println(ex.getMessage());
			System.exit(1);
			return;
		}
		application.run(arguments);
	}

}
