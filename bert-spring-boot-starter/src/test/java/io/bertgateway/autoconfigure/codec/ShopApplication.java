package io.bertgateway.autoconfigure.codec;

import java.time.LocalDate;
import java.util.List;
import java.util.Set;

import com.fasterxml.jackson.annotation.JsonView;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** An ordinary web application, which runs on WebFlux and on Spring MVC alike. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration

class ShopApplication {

	static final Item TEA = new Item("Tea", true);

	static ConfigurableApplicationContext start(WebApplicationType type, List<Class<?>> more, String... properties) {
		return new SpringApplicationBuilder(ShopApplication.class).sources(more.toArray(Class<?>[]::new))
			.web(type)
			.bannerMode(Banner.Mode.OFF)
			.properties("server.port=0", "server.address=127.0.0.1", "server.shutdown=immediate",
					"logging.level.root=error")
			.properties(properties)
			.run();
	}

	static String url(ConfigurableApplicationContext context) {
		return "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port");
	}

	record Item(@JsonView(Summary.class) String itemName, Boolean inStock) {
	}

	interface Summary {

	}

	@RestController
	static class Items {

		@GetMapping("/item")
		Item item() {
			return TEA;
		}

		@PostMapping("/items")
		List<Item> items(@RequestBody List<Item> items) {
			return items;
		}

		@PostMapping("/text")
		String text(@RequestBody String text) {
			return text + "!";
		}

		@GetMapping("/summary")
		@JsonView(Summary.class)
		Item summary() {
			return TEA;
		}

		@PostMapping("/summary")
		Item fromSummary(@RequestBody @JsonView(Summary.class) Item item) {
			return item;
		}

		@PostMapping("/days")
		Set<LocalDate> days(@RequestBody LocalDate day) {
			return Set.of(day);
		}

		@GetMapping("/nan")
		List<Double> nan() {
			return List.of(Double.NaN);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
	static class OnNetty {

		// Tomcat is on the class path of these tests, and would be preferred.
		@Bean
		NettyReactiveWebServerFactory server() {
			return new NettyReactiveWebServerFactory();
		}

		@Bean
		SecurityWebFilterChain open(ServerHttpSecurity http) {
			return http.csrf(ServerHttpSecurity.CsrfSpec::disable).build();
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
	static class OnTomcat {

		@Bean
		SecurityFilterChain open(HttpSecurity http) {
			return http.csrf((csrf) -> csrf.disable()).build();
		}

	}

}
