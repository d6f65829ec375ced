package io.bertgateway.autoconfigure.gateway;

import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.annotation.RegisterReflection;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

import io.bertgateway.spring.internal.web.TomcatArrivals;
import io.bertgateway.spring.internal.web.TomcatSocket;

/** What the routes need of an embedded Tomcat, on either web stack. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication
@ConditionalOnClass(
		name = { "org.apache.catalina.Valve", "org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory" })
@RegisterReflection(classes = TomcatSocket.class, memberCategories = MemberCategory.INVOKE_PUBLIC_CONSTRUCTORS)
class TomcatConfiguration {

	@Bean
	FirstValve bertTomcatCustomizer() {
		return new FirstValve();
	}

	static final class FirstValve implements WebServerFactoryCustomizer<ConfigurableTomcatWebServerFactory> {

		@Override
		public void customize(ConfigurableTomcatWebServerFactory factory) {
			factory.addConnectorCustomizers(TomcatArrivals::install);
		}

	}

}
