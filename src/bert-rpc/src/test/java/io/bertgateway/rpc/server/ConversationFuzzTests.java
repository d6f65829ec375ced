package io.bertgateway.rpc.server;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameDecoder;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.GatewayInternals;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.transport.TcpSettings;
import io.bertgateway.rpc.internal.transport.TcpTransport;
import io.bertgateway.rpc.internal.transport.WebTransports;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.limits.Rate;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.CachePolicy;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawWebSocket;
import io.bertgateway.rpc.testing.SampleGateway;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * Replays the seeds and the inputs kept in the resources; with JAZZER_FUZZ=1 it looks for
 * new ones.
 */
class ConversationFuzzTests {

	private static final List<byte[]> PACKETS = Stream
		.of("{call,t,echo,[1]}", "{cast,t,echo,[1]}", "{call,t,count,[3]}", "{call,t,bytes,[]}", "{call,t,never,[]}",
				"{call,t,read,[]}", "{call,'Auth',auth,[good]}", "{call,'Auth',auth,[bad]}", "{call,'Meta',modules,[]}",
				"{call,private,echo,[#{a => [1.5]}]}", "{info,stream,[]}", "{info,cache,[{validation,<<1>>}]}",
				"{info,dialect,[bertgate]}", "{info,priority,[low]}",
				"{info,callback,[{service,<<\"a:1\">>},{mfa,m,f,[]}]}", "{mux,1,{subscribe,t,count,[5],2}}",
				"{mux,1,{more,9}}", "{mux,1,{cancel}}", "{mux,2,{call,t,never,[]}}", "{mux,2,{cancel}}",
				"{mux,3,{info,cache,[]}}", "{mux,3,{cast,t,echo,[1]}}")
		.map((packet) -> RawClient.encode(erl(packet)))
		.toList();

	private static final Queue<Throwable> unexpected = new ConcurrentLinkedQueue<>();

	private static final Conversations CONVERSATIONS = GatewayInternals
		.of(Gateway.builder()
			.module("t", ConversationFuzzTests::find)
			.module("private", ConversationFuzzTests::find)
			.publicModules("t")
			.authenticator((token, current, address) -> Mono
				.justOrEmpty(token.isAtom("good") ? Identity.of(() -> "ada", List.of("MODULE_private")) : null))
			.exceptionMapper((exception, call) -> unexpected.add(exception) ? BertError.server(0, "") : null)
			.limits(GatewayLimits.builder()
				.maxInFlight(4)
				.loginFailureRate(new Rate(1_000_000, Duration.ofSeconds(1)))
				.message(Limits.builder().maxMessageSize(4096).maxDepth(16).build())
				.build())
			.build())
		.conversations();

	private static RpcFunction find(String name, int arity) {
		return switch (name + "/" + arity) {
			case "echo/1" ->
				(call) -> Mono.just(new BertResult.Value(call.arguments().get(0), new CachePolicy(false, null)));
			case "count/1" -> (call) -> Mono.just(new BertResult.Items(Flux.range(0, 5).map((n) -> integer(n))));
			case "bytes/0" -> (call) -> Mono.just(new BertResult.Bytes(Flux.just(ByteBuffer.allocate(3))));
			case "never/0" ->
				(call) -> (call.kind() == BertCall.Kind.CAST) ? SampleGateway.value(atom("ok")) : Mono.never();
			case "read/0" -> new SampleGateway.Marked(
					(call) -> call.input().count().flatMap((count) -> SampleGateway.value(integer(count))), false,
					true);
			default -> null;
		};
	}

	static Stream<byte[]> seeds() {
		Random random = new Random(3);
		return Stream.generate(() -> {
			byte[] input = new byte[1 + random.nextInt(40)];
			random.nextBytes(input);
			return input;
		}).limit(300);
	}

	/**
	 * The input is a script: each step sends a packet, a changed packet, or raw bytes.
	 */
	@MethodSource("seeds")
	@FuzzTest(maxDuration = "10m")
	void anyInputIsAnsweredOrRefusedAndNothingIsKept(byte[] input) {
		ByteBuffer script = ByteBuffer.wrap(input);
		boolean webSocket = script.hasRemaining() && script.get() < 0;
		EmbeddedChannel channel = new EmbeddedChannel();
		if (webSocket) {
			channel.pipeline().addLast(new WebSocket13FrameDecoder(true, false, 4096));
			new WebTransports(CONVERSATIONS, channel::eventLoop)
				.serveWebSocket(channel, Dialect.BROWSER, Identity.ANONYMOUS, null, Duration.ofMinutes(1))
				.subscribe();
		}
		else {
			TcpTransport.serve(channel, CONVERSATIONS, new TcpSettings(Dialect.BERT, Set.of(), false, false, null));
		}
		long failures = CONVERSATIONS.dispatcher().log().connectionFailures();
		while (script.remaining() > 1 && channel.isOpen()) {
			channel.pipeline().fireChannelRead(Unpooled.wrappedBuffer(nextBytes(script, webSocket)));
			channel.runPendingTasks();
		}
		channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
		channel.runPendingTasks();
		channel.finishAndReleaseAll();
		assertThat(unexpected.poll()).isNull();
		assertThat(CONVERSATIONS.dispatcher().log().connectionFailures()).isEqualTo(failures);
		assertThat(CONVERSATIONS.count()).isZero();
		// A cast of a series ends on another thread.
		if (CONVERSATIONS.budget().used() != 0) {
			await().pollDelay(Duration.ZERO)
				.pollInterval(Duration.ofMillis(1))
				.until(() -> CONVERSATIONS.budget().used() == 0);
		}
	}

	private static byte[] nextBytes(ByteBuffer script, boolean webSocket) {
		int step = script.get() & 0xFF;
		int argument = script.get() & 0xFF;
		byte[] message;
		if (step < 224) {
			message = PACKETS.get(argument % PACKETS.size()).clone();
			if (step >= 176 && script.hasRemaining()) {
				message[(step - 176) % message.length] = script.get();
			}
		}
		else {
			message = new byte[(step >= 248) ? 0 : Math.min(argument, script.remaining())];
			script.get(message);
			if (step < 228) {
				return message;
			}
		}
		return webSocket ? RawWebSocket.frame(RawWebSocket.FINAL | 2, message)
				: ByteBuffer.allocate(4 + message.length).putInt(message.length).put(message).array();
	}

}
