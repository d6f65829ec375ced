package io.bertgateway.test;

import java.io.IOException;
import java.net.InetAddress;
import java.security.Principal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.Test;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.env.MapPropertySource;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.spring.module.BeanModules;
import io.bertgateway.testing.Docs;

import static io.bertgateway.core.Term.binary;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class BertTesterTests {

	private final Calculator calculator = new Calculator();

	private final BertTester tester = BertTester.forModules(this.calculator);

	private static void assertFails(ThrowableAssert.ThrowingCallable expectation, String... parts) {
		assertThatExceptionOfType(AssertionError.class).isThrownBy(expectation).withMessageContainingAll(parts);
	}

	@Test
	void callsAsTheUserOfTheTestsThreadUnlessToldOtherwise() {
		SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("ada", "", "ROLE_AUDITOR"));
		try {
			this.tester.call("Calc", "audit").expectReply("audited by ada");
			this.tester.withTimeout(Duration.ofMinutes(1)).call("Calc", "audit").expectReply("audited by ada");
			this.tester.as("bob").call("Calc", "audit").expectError("protocol", 403);
			this.tester.as(Identity.ANONYMOUS).call("Calc", "audit").expectError("protocol", 401);
		}
		finally {
			SecurityContextHolder.clearContext();
		}
	}

	@Test
	void theManualsExample() {
		BertTester tester = BertTester.forModules(new Calculator());

		tester.call("Calc", "sum", 1, 2).expectReply(3);
		tester.call("Calc", "divide", 1, 0).expectException(ArithmeticException.class);
		tester.call("Calc", "audit").expectError("protocol", 401);
		tester.as("ada", "ROLE_AUDITOR").call("Calc", "audit").expectReply("audited by ada");
		tester.subscribe("Calc", "count", 3).expectElements(1, 2, 3);

		assertFails(() -> tester.call("Calc", "sum", 1, 2).expectReply(4),
				Docs.block("docs/testing.md", "text", "expected").strip());
		Docs.assertJavaBlocksStandIn("docs/testing.md", getClass());
	}

	@Test
	void valuesAreBoundInAnyDialect() {
		for (Dialect dialect : Dialect.builtIn()) {
			CallResult result = this.tester.withDialect(dialect).call("Calc", "echo", new Point(1, true));
			result.expectReply(new Point(1, true));
			assertThat(result.reply(Point.class)).isEqualTo(new Point(1, true));
			this.tester.withDialect(dialect).call("Calc", "divide", 1, 0).expectError("user", 601);
		}
		this.tester.call("Calc", "echo", (Object[]) null).expectReply(null);
		assertThat(this.tester.call("Calc", "count", 2).reply(new ParameterizedTypeReference<List<Long>>() {
		})).containsExactly(1L, 2L);
	}

	@Test
	void aCastHasRunWhenItIsChecked() {
		this.tester.cast("Calc", "remember", 7).expectAccepted();
		assertThat(this.calculator.remembered).hasValue(7);
		this.tester.cast("Calc", "forget").expectError("server", 2);
	}

	@Test
	void subscriptionsMayFailOrNeverEnd() {
		this.tester.subscribe("Calc", "count", Integer.MAX_VALUE).expectFirst(1, 2);
		assertThat(this.tester.subscribe("Calc", "count", -1).expectError("user", 601).detail()).contains("count");
	}

	@Test
	void failuresSayWhatCameInstead() {
		assertFails(() -> this.tester.call("Calc", "divide", 1, 0).reply(), "Calc.divide(1, 0)", "expected: a reply",
				"user 601 (java.lang.ArithmeticException: / by zero)");
		assertFails(() -> this.tester.call("Calc", "sum", 1, 2).expectError("server", 2),
				"expected: the error server 2", "but got: the reply 3");
		assertFails(() -> this.tester.as("bob").call("Calc", "audit").expectException(IOException.class), "as bob",
				"java.io.IOException", "protocol 403");
		assertFails(() -> this.tester.call("Calc", "sum", 1, 2).reply(Point.class), "expected a map, found 3");
		assertFails(() -> this.tester.cast("Calc", "forget").expectAccepted(), "expected: {noreply}", "server 2");
		assertFails(() -> this.tester.cast("Calc", "remember", 1).expectError("server", 2), "but got: {noreply}");
		assertFails(() -> this.tester.subscribe("Calc", "count", 9).expectElements(1), "but got: the elements [1, 2]");
		assertFails(() -> this.tester.subscribe("Calc", "count", -1).expectElements(), "and then the error user 601");
		assertFails(() -> this.tester.subscribe("Calc", "count", 1).expectError("user", 601),
				"but got: the elements [1]");
		assertFails(() -> this.tester.withTimeout(Duration.ofMillis(50)).call("Calc", "never"),
				"Calc.never() had no answer within 50 ms");
		assertThatIllegalArgumentException().isThrownBy(() -> BertTester.forModules("text"))
			.withMessageContaining("@BertModule");
	}

	@Test
	void aTokenIsARealLoginWithOrWithoutASocket() {
		GenericApplicationContext context = new GenericApplicationContext();
		context.getBeanFactory().registerSingleton("calculator", this.calculator);
		context.refresh();
		Identity ada = Identity.of(() -> "ada", List.of("MODULE_Calc"));
		try (Gateway gateway = Gateway.builder()
			.module("Calc", new BeanModules(context, new BertMapper()).annotated().get("Calc"))
			.authenticator((token, current, address) -> token.equals(binary("secret")) ? Mono.just(ada) : Mono.empty())
			.build()) {
			context.getBeanFactory().registerSingleton("gateway", gateway);
			assertThatIllegalStateException().isThrownBy(() -> BertTester.connect(context, Transport.TCP))
				.withMessageContaining("bert.gateway.tcp.port");
			assertThatIllegalStateException().isThrownBy(() -> BertTester.connect(context, Transport.HTTP))
				.withMessageContaining("bert.gateway.web.port");
			int port = gateway.listener().address(InetAddress.getLoopbackAddress()).port(0).build().start().port();
			context.getEnvironment()
				.getPropertySources()
				.addFirst(new MapPropertySource("ports", Map.of("local.bert.port", port, "local.server.port", 80)));
			assertThat(Transport.WEBSOCKET.addressIn(context.getEnvironment())).isEqualTo("ws://localhost:80/bert/ws");
			for (BertTester each : List.of(BertTester.create(context), BertTester.connect(context, Transport.TCP))) {
				each.call("Calc", "sum", 1, 2).expectError("protocol", 401);
				each.withToken("wrong").call("Calc", "sum", 1, 2).expectError("protocol", 401);
				each.withToken("secret").call("Calc", "echo", new Point(1, true)).expectReply(new Point(1, true));
				each.withToken("secret").cast("Calc", "remember", 1).expectAccepted();
				each.withToken("secret").subscribe("Calc", "count", 2).expectElements(1, 2);
			}
			assertThatIllegalStateException().isThrownBy(() -> BertTester.connect(context, Transport.TCP).as(ada))
				.withMessageContaining("withToken");
		}
	}

	record Point(int x, boolean shown) {
	}

	@BertModule("Calc")
	static class Calculator {

		final AtomicInteger remembered = new AtomicInteger();

		@BertFunction
		long sum(long x, long y) {
			return x + y;
		}

		@BertFunction
		long divide(long x, long y) {
			return x / y;
		}

		@BertFunction
		@PreAuthorize("hasRole('AUDITOR')")
		String audit(Principal caller) {
			return "audited by " + caller.getName();
		}

		@BertFunction
		Point echo(Point point) {
			return point;
		}

		@BertFunction
		void remember(int value) {
			this.remembered.set(value);
		}

		@BertFunction
		Flux<Integer> count(int to) {
			return Flux.range(1, to);
		}

		@BertFunction
		Mono<Integer> never() {
			return Mono.never();
		}

	}

}
