package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import reactor.core.publisher.Flux;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.annotation.BertCache;
import io.bertgateway.spring.annotation.BertExceptionHandler;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/** When the gateway starts, and how it says why it will not. */

class StartUpTests {

	@RegisterExtension
	final PrintedOutput output = new PrintedOutput();

	private final ApplicationContextRunner runner = new ApplicationContextRunner()
		.withConfiguration(AutoConfigurations.of(BertGatewayAutoConfiguration.class))
		.withPropertyValues("bert.gateway.tcp.port=0", "bert.gateway.tcp.address=127.0.0.1");

	@Test
	void opensNoPortWithoutAModule() {
		this.runner.run((context) -> assertThat(context.getBean(BertGatewayServer.class).getPort()).isEqualTo(-1));
		this.runner.withBean(Calc.class)
			.withPropertyValues("bert.gateway.enabled=false")
			.run((context) -> assertThat(context).doesNotHaveBean(Gateway.class));
	}

	@Test
	void logsItsPortsAndModules() throws IOException {
		try (StartedApplication application = new StartedApplication(WebApplicationType.NONE, List.of(Calc.class))) {
			assertThat(this.output.text()).contains("tcp://127.0.0.1:" + application.server().getPort(),
					"modules: Bert (public), Calc");
		}
	}

	@Test
	void publishesItsRealPortAndCanBeRestarted() {
		this.runner.withBean(Calc.class)
			.withBean(Dialect.class,
					() -> Dialect.ERLANG.toBuilder().name("mine").nulls(Dialect.Nulls.UNDEFINED).build())
			.withPropertyValues("bert.gateway.tcp.dialect=mine")
			.run((context) -> {
				BertGatewayServer server = context.getBean(BertGatewayServer.class);
				assertThat(context.getEnvironment().getProperty("local.bert.port", Integer.class))
					.isEqualTo(server.getPort());

				server.stop();
				server.start();
				try (RawClient client = RawClient.tcp(server.getPort())) {
					client.send("{call,'Bert',auth_data,[]}").expect("{reply,undefined}");
				}
			});
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					modules[0].name=M modules[0].bean=nope modules[0].functions=f | bean 'nope', which does not exist
					modules[0].name=M modules[0].bean=calc | modules[0] (M) lists no functions
					modules[0].name=M modules[0].bean=calc modules[0].functions=get_class | lacks. Choose among [sum/2]
					modules[0].name=M modules[0].bean=calc modules[0].functions=sum/x | write name or name/arity
					modules[0].name=M modules[0].bean=calc modules[0].command=x | more than one of bean, command
					modules[0].name=Calc modules[0].functions=sum | lists functions but has no source
					modules[0].name=Auth modules[0].bean=calc modules[0].functions=sum | the gateway's own
					modules[0].name=Typo modules[0].authorities=A | module Typo, but the modules are [Bert, Calc]
					modules[0].bean=calc | modules[0].name is missing
					public-modules=Typo | module Typo, but the modules are
					tokens[0].name=a | tokens[0].secret is missing
					tokens[0].secret=s | tokens[0].name is missing
					tokens[0].name=a tokens[0].secret=${NOT-SET} | refers to ${NOT-SET}, which is not set
					tokens[0].name=a tokens[0].secret=s tokens[1].name=b tokens[1].secret=s | tokens[1] has the secret of an earlier token
					tcp.dialect=klingon | tcp.dialect names the dialect 'klingon'
					tcp.port=70000 | bert.gateway.tcp is wrong: port out of range
					tcp.open-modules=Typo | Typo cannot be opened
					tcp.ssl.bundle=nope | tcp.ssl.bundle names 'nope'
					listeners[0].ssl.client-auth=need | listeners[0].ssl.client-auth is set on a port without TLS
					limits.max-depth=0 | max-depth must be positive
					event-loops=0 | event-loops must be positive
					limits.rate=0 | rate must be positive
					websocket.ping-interval=0 | ping-interval
					callbacks.allowed=nope | host:port/module:function
					""")
	void namesAWrongSetting(String properties, String message) {
		this.runner.withBean("calc", Calc.class)
			.withPropertyValues(Stream.of(properties.split(" "))
				.map((property) -> "bert.gateway." + property)
				.toArray(String[]::new))
			.run((context) -> assertThat(problemOf(context.getStartupFailure())).contains(message));
	}

	static Stream<Arguments> wrongDeclarations() {
		return Stream.of(Arguments.of(Twice.class, "two functions f/1: Twice.f("),
				Arguments.of(Empty.class, "has no function"), Arguments.of(AlsoCalc.class, "are both the module Calc"),
				Arguments.of(Static.class, "Static.f() is static"),
				Arguments.of(BadHandler.class, "is not an exception handler"),
				Arguments.of(BadPredicate.class, "does not return boolean"),
				Arguments.of(BadCache.class, "cannot be cached"), Arguments.of(BadStream.class, "on the event loop"),
				Arguments.of(BadParameter.class, "no request can supply"));
	}

	@ParameterizedTest
	@MethodSource("wrongDeclarations")
	void namesAWrongDeclaration(Class<?> bean, String message) {
		this.runner.withBean(Calc.class)
			.withBean(bean)
			.run((context) -> assertThat(problemOf(context.getStartupFailure())).contains(message));
	}

	@Test
	void namesAPortInUse() throws IOException {
		try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
			assertThatThrownBy(() -> new StartedApplication(WebApplicationType.NONE, List.of(Calc.class),
					"bert.gateway.tcp.port=" + taken.getLocalPort()))
				.hasRootCauseInstanceOf(BertConfigurationException.class);
			assertThat(this.output.text()).contains("APPLICATION FAILED TO START", "Port " + taken.getLocalPort(),
					"change bert.gateway.tcp.port");
		}
	}

	private static String problemOf(Throwable failure) {
		assertThat(failure).as("a failure with a BertConfigurationException").isNotNull();
		return (failure instanceof BertConfigurationException) ? failure.getMessage() : problemOf(failure.getCause());
	}

	@BertModule
	public static class Calc {

		@BertFunction
		public long sum(long x, long y) {
			return x + y;
		}

	}

	@BertModule("Calc")
	static class AlsoCalc extends Calc {

	}

	@BertModule
	static class Empty {

	}

	@BertModule
	static class Twice {

		@BertFunction
		void f(int number) {
		}

		@BertFunction
		void f(String text) {
		}

	}

	@BertModule
	static class Static {

		@BertFunction
		static void f() {
		}

	}

	@BertModule
	static class BadHandler extends Calc {

		@BertExceptionHandler
		void handle(Exception exception) {
		}

	}

	@BertModule
	static class BadPredicate extends Calc {

		@BertFunction
		int sumPred(long x, long y) {
			return 1;
		}

	}

	@BertModule
	static class BadCache {

		@BertFunction
		@BertCache
		Flux<String> f() {
			return Flux.empty();
		}

	}

	@BertModule
	static class BadStream {

		@BertFunction(blocking = false)
		void f(InputStream input) {
		}

	}

	@BertModule
	static class BadParameter {

		@BertFunction
		void f(Flux<String> input) {
		}

	}

}
