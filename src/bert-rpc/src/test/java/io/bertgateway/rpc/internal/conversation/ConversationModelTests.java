package io.bertgateway.rpc.internal.conversation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.internal.GatewayInternals;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.SampleGateway;
import io.bertgateway.rpc.testing.VirtualLoop;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Random packets, results, cancellations, time-outs, logins and closes. Each request is
 * answered at most once, plain ones in order, and the budget is back at zero in the end.
 */
class ConversationModelTests {

	private static final int RUNS = 400;

	@Test
	void keepsItsPromisesWhateverHappens() {
		Set<String> seen = new TreeSet<>();
		for (int seed = 0; seed < RUNS; seed++) {
			try {
				new Run(seed).play(seen);
			}
			catch (AssertionError | RuntimeException ex) {
				throw new AssertionError("With the seed " + seed + ": " + ex.getMessage(), ex);
			}
		}
		assertThat(seen).contains("reply", "noreply", "next", "done", "protocol 2", "protocol 400", "protocol 401",
				"protocol 429", "server 503", "server 504", "user 7", "FINISHED", "REFUSED", "GOING_AWAY");
	}

	private static final class Run {

		private static final Duration TIMEOUT = Duration.ofHours(1);

		private static final Identity ADA = Identity.of(() -> "ada", List.of("MODULE_private"));

		private static final List<String> FUNCTIONS = List.of("now", "later", "later", "large", "series", "missing");

		private static final List<String> INFO = List.of("{info,cache,[]}", "{info,priority,[low]}",
				"{info,priority,[no]}", "{info,trace,[{<<\"a\">>,<<\"b\">>}]}");

		private final VirtualLoop loop = new VirtualLoop();

		/** What functions and logins have yet to do. */
		private final List<Runnable> pending = new ArrayList<>();

		/** What each plain request is answered with, if not with an error. */
		private final List<String> plain = new ArrayList<>();

		private final Map<Integer, String> wrapped = new HashMap<>();

		private final Map<Integer, Integer> credit = new HashMap<>();

		private final Set<Integer> cancelled = new HashSet<>();

		private final Random random;

		private final Gateway gateway;

		private final FakeTransport peer;

		private int serial;

		Run(int seed) {
			this.random = new Random(seed);
			this.gateway = Gateway.builder()
				.module("t", this::find)
				.module("private", this::find)
				.publicModules("t")
				.authenticator(
						(token, current, address) -> later(() -> Mono.justOrEmpty(token.isAtom("good") ? ADA : null)))
				.limits(GatewayLimits.builder()
					.callTimeout(TIMEOUT)
					.messageTimeout(TIMEOUT)
					.maxInFlight(1 + this.random.nextInt(8))
					.maxCasts(1 + this.random.nextInt(8))
					.maxLoginFailures(3)
					.maxBuffered(20_000L << this.random.nextInt(8))
					.build())
				.build();
			this.peer = new FakeTransport(this.loop, this.gateway, Identity.ANONYMOUS);
		}

		private RpcFunction find(String name, int arity) {
			return switch (name) {
				case "now" -> (call) -> SampleGateway.value(call.arguments().get(0));
				case "later" -> (call) -> later(() -> (call.kind() != BertCall.Kind.CAST && this.random.nextInt(4) == 0)
						? Mono.error(BertRpcException.of(BertError.user(7, "Seven", "")))
						: SampleGateway.value(call.arguments().get(0)));
				case "large" -> (call) -> later(
						() -> SampleGateway.value(Term.tuple(call.arguments().get(0), Term.binary(new byte[30_000]))));
				case "series" -> (call) -> Mono.just(new BertResult.Items(
						Flux.range(0, 3).concatMap((n) -> later(() -> Mono.just(call.arguments().get(0))))));
				case "upload" -> new SampleGateway.Marked((call) -> call.input()
					.concatMap((piece) -> later(Mono::empty), 0)
					.then(SampleGateway.value(call.arguments().get(0))), false, true);
				default -> null;
			};
		}

		private <T> Mono<T> later(Supplier<Mono<T>> outcome) {
			Sinks.Empty<Void> due = Sinks.empty();
			this.pending.add(due::tryEmitEmpty);
			return due.asMono().then(Mono.defer(outcome));
		}

		void play(Set<String> seen) {
			for (int i = 0; i < 80; i++) {
				step();
			}
			boolean orderly = this.random.nextBoolean();
			if (orderly) {
				this.peer.setPeerReads(true).stopSending();
				for (int i = 0; i < 200 && this.peer.ending == null; i++) {
					finishPending();
					this.loop.pass(TIMEOUT);
				}
				assertThat(this.peer.ending).as("the ending").isNotNull();
				seen.add(this.peer.ending.name());
			}
			this.peer.disconnect();
			finishPending();
			this.loop.pass(TIMEOUT);
			checkAnswers(orderly && this.peer.ending == Ending.FINISHED, seen);
			assertThat(this.gateway.statistics().bufferedBytes()).as("buffered bytes").isZero();
			assertThat(this.gateway.statistics().runningCasts()).as("casts").isZero();
			assertThat(this.gateway.statistics().connections()).as("connections").isZero();
			assertThat(conversations().dispatcher().log().connectionFailures()).as("failures").isZero();
			assertThat(this.loop.hasTimers()).as("timers").isFalse();
		}

		private Conversations conversations() {
			return GatewayInternals.of(this.gateway).conversations();
		}

		private void finishPending() {
			while (!this.pending.isEmpty()) {
				this.pending.remove(0).run();
				this.loop.run();
			}
		}

		private void step() {
			int id = ++this.serial;
			int earlier = Math.max(id - 1 - this.random.nextInt(10), 0);
			switch (this.random.nextInt(16)) {
				case 0, 1, 2 -> request(id, false);
				case 3, 4, 5 -> request(id, true);
				case 6 -> {
					this.credit.merge(earlier, 2, Integer::sum);
					this.peer.deliver("{mux," + earlier + ",{more,2}}");
				}
				case 7 -> {
					this.cancelled.add(earlier);
					this.peer.deliver("{mux," + earlier + ",{cancel}}");
				}
				case 8 -> this.loop.pass(TIMEOUT.multipliedBy(this.random.nextInt(5)).dividedBy(4));
				case 9 -> this.peer.setPeerReads(this.random.nextInt(3) > 0);
				case 10 -> doSomethingRare(id);
				default -> {
					// The loop may get to this result only after the next packet.
					if (!this.pending.isEmpty()) {
						this.pending.remove(this.random.nextInt(this.pending.size())).run();
					}
				}
			}
		}

		private void doSomethingRare(int id) {
			switch (this.random.nextInt(16)) {
				case 0 -> conversations().drain();
				case 1, 2 -> this.peer.conversation.logOut(ADA);
				case 3, 4 -> {
					this.plain.add("an error");
					this.peer.queue(new byte[] { (byte) 131, 1 });
				}
				case 5, 6, 7 -> {
					this.plain.add("{reply," + id + "}");
					this.peer.deliver("{info,stream,[]}", "{call,t,upload,[" + id + "]}");
					this.peer.deliverChunk(10).deliverChunk(20_000).deliverChunk(0);
				}
				default -> send(id, this.random.nextBoolean(),
						"{call,'Auth',auth,[" + pick(List.of("good", "bad")) + "]}", "{reply,ok}");
			}
		}

		private void request(int id, boolean wrap) {
			String function = pick(FUNCTIONS);
			String target = pick(List.of("t", "t", "private")) + "," + function + ",[" + id + ",<<\""
					+ "x".repeat((this.random.nextInt(8) == 0) ? 10_000 : 1) + "\">>]";
			int kind = this.random.nextInt(4);
			// A cast of a series would run on other threads.
			if (kind == 0 && !function.equals("series")) {
				send(id, wrap, "{cast," + target + "}", "{noreply}");
			}
			else if (kind == 1 && wrap) {
				this.credit.put(id, this.random.nextInt(4));
				send(id, true, "{subscribe," + target + "," + this.credit.get(id) + "}", "{done}");
			}
			else {
				send(id, wrap, "{call," + target + "}", "{reply," + id + "}");
			}
		}

		private void send(int id, boolean wrap, String request, String answer) {
			if (wrap) {
				this.wrapped.put(id, answer);
			}
			else {
				this.plain.add(answer);
			}
			for (String packet : (this.random.nextInt(4) == 0) ? List.of(pick(INFO), request) : List.of(request)) {
				this.peer.queue(RawClient.encode(erl(wrap ? "{mux," + id + "," + packet + "}" : packet)));
			}
			if (this.random.nextBoolean()) {
				this.peer.turn();
			}
		}

		private String pick(List<String> choices) {
			return choices.get(this.random.nextInt(choices.size()));
		}

		private void checkAnswers(boolean complete, Set<String> seen) {
			Iterator<String> inOrder = this.plain.iterator();
			for (Term answer : this.peer.answers) {
				TupleTerm packet = answer.asTuple();
				if (!packet.isTagged("mux", 3)) {
					assertThat(inOrder).as("a plain request for %s", answer).hasNext();
					check(packet, inOrder.next(), seen);
					continue;
				}
				int id = packet.get(1).asInteger().intValue();
				assertThat(this.wrapped).as("the unanswered requests").containsKey(id);
				if (packet.get(2).asTuple().isTagged("next", 2)) {
					assertThat(this.credit.merge(id, -1, Integer::sum)).as("credit").isNotNegative();
					check(packet.get(2).asTuple(), "{next," + id + "}", seen);
				}
				else {
					check(packet.get(2).asTuple(), this.wrapped.remove(id), seen);
				}
			}
			if (complete) {
				assertThat(inOrder).as("unanswered plain requests").isExhausted();
				assertThat(this.cancelled).as("cancelled requests").containsAll(this.wrapped.keySet());
			}
		}

		/** A value starts with the number of its request, however it is packed. */
		private static void check(TupleTerm packet, String expected, Set<String> seen) {
			if (packet.isTagged("error", 2)) {
				seen.add(RawClient.errorOf(packet));
				return;
			}
			String tag = packet.get(0).toString();
			seen.add(tag);
			assertThat("{" + tag + ((packet.size() > 1) ? "," + firstOf(packet.get(1)) : "") + "}").isEqualTo(expected);
		}

		private static Term firstOf(Term value) {
			if (value instanceof ListTerm list) {
				return list.get(0);
			}
			return (value instanceof TupleTerm tuple) ? tuple.get(0) : value;
		}

	}

}
