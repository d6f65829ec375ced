package io.bertgateway.autoconfigure.gateway;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.buffer.DataBuffer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertUserException;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertInterceptor;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.spring.annotation.BertCache;
import io.bertgateway.spring.annotation.BertExceptionHandler;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.spring.annotation.BertModuleAdvice;

import static io.bertgateway.testing.Erlang.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/** Beans as modules: each kind of method, parameter, result and failure. */
class BeanModuleTests {

	@RegisterExtension
	static final SharedApplication application = new SharedApplication(
			List.of(Shop.class, Advice.class, Wiring.class, Native.class, Files.class),
			"bert.gateway.public-modules=Bert,Shop,Stock,Names,Files", "bert.gateway.modules[0].name=Stock",
			"bert.gateway.modules[0].bean=stock", "bert.gateway.modules[0].functions=level/1,on_order",
			"bert.gateway.modules[1].name=Names", "bert.gateway.modules[1].bean=names",
			"bert.gateway.modules[1].functions=apply");

	private final RawClient client = application.connect();

	@Test
	void runsEachKindOfMethodOnItsKindOfThread() throws IOException {
		this.client
			.send("{call,'Shop',may_block,[]}", "{call,'Shop',quick,[]}", "{call,'Shop',reactive,[]}",
					"{call,'Shop',staged,[]}")
			.expect("{reply,true}", "{reply,false}", "{reply,false}", "{reply,false}");
	}

	@Test
	void givesOkForNoValueAndNullForAnAbsentOne() throws IOException {
		this.client.send("{call,'Shop',nothing,[]}", "{call,'Shop',absent,[]}", "{call,'Shop',lines,[]}")
			.expect("{reply,ok}", "{reply,nil}", "{reply,[#{sku => <<\"a\">>,unit_count => 1}]}");
	}

	@Test
	void tellsOverloadsApartByArity() throws IOException {
		this.client
			.send("{call,'Shop',total,[[#{sku => a,unit_count => 2}]]}", "{call,'Shop',total,[[],5]}",
					"{call,'Shop','renamed!',[]}")
			.expect("{reply,2}", "{reply,5}", "{reply,<<\"renamed!\">>}");
		this.client.send("{call,'Shop',total,[1,2,3]}").expectError("server 2");
		this.client.send("{call,'Shop',helper,[]}").expectError("server 2");
	}

	@Test
	void validatesArgumentsOfCallsAndCasts() throws IOException {
		assertThat(this.client.send("{call,'Shop',total,[[#{sku => a,unit_count => 0}]]}").expectError("server 422"))
			.startsWith("argument 1 of Shop.total/1: [0].unit_count must be greater");
		assertThat(this.client.send("{cast,'Shop',total,[[],-1]}").expectError("server 422"))
			.startsWith("argument 2 of Shop.total/2: must be greater");
	}

	@ParameterizedTest
	@ValueSource(strings = { "method", "mono", "stage", "interceptor" })
	void mapsAnExceptionTheSameWayFromEverywhere(String place) throws IOException {
		this.client.send("{call,'Shop',fail_in_" + place + ",[sold_out]}")
			.expect("{error,{user,410,<<\"SoldOut\">>,<<\"Shop\">>,[]}}");
		this.client.send("{call,'Shop',fail_in_" + place + ",[advice]}")
			.expect("{error,{user,700,<<\"Advice\">>,<<\"advice\">>,[]}}");
		this.client.send("{call,'Shop',fail_in_" + place + ",[chosen]}")
			.expect("{error,{user,123,<<\"Chosen\">>,<<\"by hand\">>,[]}}");
		this.client.send("{call,'Shop',fail_in_" + place + ",[other]}")
			.expect("{error,{user,601,<<\"java.lang.ArithmeticException\">>,<<\"other\">>,[]}}");
	}

	@Test
	void runsInterceptorsInTheirOrder() throws IOException {
		this.client.send("{call,'Shop',trail,[]}").expect("{reply,<<\"first,second\">>}");
	}

	@Test
	void exposesOnlyTheListedMethodsOfAnExistingBean() throws IOException {
		this.client.send("{call,'Stock',level,[pen]}", "{call,'Stock',on_order,[]}", "{call,'Names',apply,[ada]}")
			.expect("{reply,3}", "{reply,7}", "{reply,<<\"ADA through a proxy\">>}");
		for (String function : List.of("level,[]", "wipe,[]", "onOrder,[]", "to_string,[]")) {
			this.client.send("{call,'Stock'," + function + "}").expectError("server 2");
		}
	}

	@Test
	void letsAPredicateLeaveACallToTheNextModule() throws IOException {
		this.client.send("{call,'Stock',level,[gold]}", "{cast,'Stock',level,[pen]}").expect("{reply,0}", "{noreply}");
	}

	@Test
	void declaresCaching() throws IOException {
		this.client.send("{info,cache,[]}", "{call,'Shop',hours,[]}")
			.expect("{info,cache,[{access,public},{expiration,60}]}", "{reply,24}");
	}

	@ParameterizedTest
	@ValueSource(strings = { "copy", "copy_reactively" })
	void streamsBytesBothWays(String function) throws IOException {
		this.client.send("{info,stream,[]}", "{call,'Files'," + function + ",[]}")
			.write(bytes(0, 0, 0, 2, 7, 8, 0, 0, 0, 0))
			.expect("{info,stream,[]}", "{reply,[]}");
		ByteArrayOutputStream all = new ByteArrayOutputStream();
		for (byte[] chunk = this.client.receiveBytes(); chunk.length > 0; chunk = this.client.receiveBytes()) {
			all.write(chunk);
		}
		assertThat(all.toByteArray()).isEqualTo(bytes(7, 8));
	}

	@Test
	void closesAStreamWhoseCallerHasGone() throws Exception {
		this.client.send("{call,'Files',late,[]}");
		Files.opened.await();
		this.client.reset();
		assertThat(Files.closed.await(30, TimeUnit.SECONDS)).isTrue();
	}

	@Test
	void describesSignatures() throws IOException {
		assertThat(this.client.call("{call,'Meta',modules,[]}").toString()).contains(
				"[#{sku := binary(), unit_count := integer()}]", "sold_out | advice | chosen | other", "byte_stream()",
				"#{binary() => [float()] | nil}", "stream => true");
	}

	@Test
	void hasBertGatesTestModule() throws IOException {
		Map.of("ping", "pong", "some_integer", "1234", "some_float", "1.234", "some_atom", "this_is_atom", "some_tuple",
				"{1,2,3,4}", "some_bytelist", "[1,2,3,4]", "some_list", "[1,2,[3,4]]", "some_binary",
				"<<\"This is a binary\">>", "some_map", "#{a => 1,b => 2}", "auth_data", "nil")
			.forEach((function, result) -> assertThatNoException().isThrownBy(
					() -> this.client.send("{call,'Bert'," + function + ",[]}").expect("{reply," + result + "}")));
		assertThat(this.client.send("{call,'Bert',exception1,[]}").expectError("user 601")).isEqualTo("Test exception");
		assertThat(this.client.send("{call,'Bert',exception2,[]}").expectError("user 601")).isEqualTo("argument error");
		this.client.send("{call,'Bert',sum,[1,2]}", "{call,'Bert',sum,[1,0.5]}", "{call,'Bert',sum,[1,a]}")
			.expect("{reply,3}", "{reply,1.5}")
			.expectError("server 422");
	}

	record Line(String sku, @Min(1) int unitCount) {
	}

	enum Fault {

		SOLD_OUT, ADVICE, CHOSEN, OTHER;

		RuntimeException exception() {
			return switch (this) {
				case SOLD_OUT -> new NoSuchElementException();
				case ADVICE -> new CancellationException("advice");
				case CHOSEN -> new BertUserException(123, "Chosen", "by hand");
				case OTHER -> new ArithmeticException("other");
			};
		}

	}

	// The annotation puts this bean behind a class proxy.
	@BertModule
	@org.springframework.validation.annotation.Validated
	static class Shop {

		@BertFunction
		boolean mayBlock() {
			return !Schedulers.isInNonBlockingThread();
		}

		@BertFunction(blocking = false)
		boolean quick() {
			return mayBlock();
		}

		@BertFunction
		Mono<Boolean> reactive() {
			return Mono.just(mayBlock());
		}

		@BertFunction
		CompletionStage<Boolean> staged() {
			return CompletableFuture.completedFuture(mayBlock());
		}

		@BertFunction
		Mono<Void> nothing() {
			return Mono.empty();
		}

		@BertFunction
		Mono<Map<String, Optional<double[]>>> absent() {
			return Mono.empty();
		}

		@BertFunction
		Flux<Line> lines() {
			return Flux.just(new Line("a", 1));
		}

		@BertFunction
		int total(List<@Valid Line> lines) {
			return total(lines, 0);
		}

		@BertFunction
		int total(List<Line> lines, @Min(0) int extra) {
			return lines.stream().mapToInt(Line::unitCount).sum() + extra;
		}

		@BertFunction("renamed!")
		String other(BertCall call) {
			return call.function();
		}

		@BertFunction
		@BertCache(seconds = 60, shared = true)
		int hours() {
			return 24;
		}

		@BertFunction
		Object trail(BertCall call) {
			return call.attributes().get("trail");
		}

		@BertFunction
		void failInMethod(Fault fault) {
			throw fault.exception();
		}

		@BertFunction
		Mono<Void> failInMono(Fault fault) {
			return Mono.error(fault.exception());
		}

		@BertFunction
		CompletionStage<Void> failInStage(Fault fault) {
			return CompletableFuture.runAsync(() -> failInMethod(fault));
		}

		@BertFunction
		void failInInterceptor(Fault fault) {
		}

		public void helper() {
		}

		@BertExceptionHandler
		BertError soldOut(NoSuchElementException exception, BertCall call) {
			return BertError.user(410, "SoldOut", call.module());
		}

	}

	@BertModuleAdvice
	static class Advice {

		@BertExceptionHandler({ IllegalStateException.class, NoSuchElementException.class })
		BertError any(RuntimeException exception) {
			return BertError.user(700, "Advice", exception.getMessage());
		}

	}

	@BertModule("Stock")
	static class Native {

		@BertFunction
		int level(String sku) {
			return 0;
		}

		@BertFunction
		boolean levelPred(String sku) {
			return sku.equals("gold");
		}

	}

	@BertModule
	static class Files {

		static final CountDownLatch opened = new CountDownLatch(1);

		static final CountDownLatch closed = new CountDownLatch(1);

		@BertFunction
		InputStream late() {
			opened.countDown();
			assertThatThrownBy(() -> Thread.sleep(600_000)).isInstanceOf(InterruptedException.class);
			return new ByteArrayInputStream(new byte[1]) {

				@Override
				public void close() {
					closed.countDown();
				}

			};
		}

		@BertFunction
		InputStream copy(InputStream input) {
			return input;
		}

		@BertFunction
		Flux<DataBuffer> copyReactively(Flux<DataBuffer> input) {
			return input;
		}

	}

	public static class Stock {

		public int level() {
			return 100;
		}

		public int level(String sku) {
			return sku.length();
		}

		public int onOrder() {
			return 7;
		}

		public void wipe() {
		}

	}

	public interface Names {

		String apply(String name);

	}

	static class Wiring {

		@Bean
		Stock stock() {
			return new Stock();
		}

		@Bean
		Names names() {
			ProxyFactory proxy = new ProxyFactory((Names) (name) -> name.toUpperCase(Locale.ROOT));
			proxy.addAdvice((org.aopalliance.intercept.MethodInterceptor) (
					invocation) -> invocation.getMethod().getName().equals("apply")
							? invocation.proceed() + " through a proxy" : invocation.proceed());
			return (Names) proxy.getProxy();
		}

		@Bean
		@org.springframework.core.annotation.Order(2)
		BertInterceptor second() {
			return (call, chain) -> {
				if (call.function().equals("fail_in_interceptor")) {
					throw Fault.valueOf(call.arguments().get(0).toString().toUpperCase(Locale.ROOT)).exception();
				}
				call.attributes().merge("trail", ",second", (before, mine) -> before + "" + mine);
				return chain.next(call);
			};
		}

		@Bean
		@org.springframework.core.annotation.Order(1)
		BertInterceptor first() {
			return (call, chain) -> {
				call.attributes().put("trail", "first");
				return chain.next(call);
			};
		}

	}

}
