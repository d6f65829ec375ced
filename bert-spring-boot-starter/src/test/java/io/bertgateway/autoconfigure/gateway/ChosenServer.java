package io.bertgateway.autoconfigure.gateway;

import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.env.Environment;

/**
 * Three web servers are on the class path. A test gets the one that {@code test.server}
 * names, or else Spring Boot's usual one, which Jetty would displace.
 */
class ChosenServer implements AutoConfigurationImportFilter, EnvironmentAware {

	private String unwanted = "";

	@Override
	public void setEnvironment(Environment environment) {
		this.unwanted = "org\\.springframework\\.boot\\.(" + switch (environment.getProperty("test.server", "")) {
			case "jetty" -> "tomcat|reactor\\.netty";
			case "tomcat" -> "jetty|reactor\\.netty";
			default -> "jetty";
		} + ")\\..*AutoConfiguration";
	}

	@Override
	public boolean[] match(String[] names, AutoConfigurationMetadata metadata) {
		boolean[] wanted = new boolean[names.length];
		for (int i = 0; i < names.length; i++) {
			wanted[i] = names[i] == null || !names[i].matches(this.unwanted);
		}
		return wanted;
	}

}
