package io.bertgateway.benchmarks.soak;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

import io.netty.util.internal.PlatformDependent;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.upstream.RemoteModule;

/**
 * The gateway under the soak, in a process of its own. It ends with its standard input.
 */
public final class SoakedGateway {

	static final int MAX_CONNECTIONS = 2000;

	private static final BertResult OK = BertResult.of(Term.atom("ok"));

	private final BertResult large = BertResult.of(Term.binary(new byte[5 << 20]));

	private final AtomicLong honestCasts = new AtomicLong();

	private final AtomicLong peakBuffered = new AtomicLong();

	private final AtomicLong peakDirect = new AtomicLong();

	private final Map<String, RpcFunction> functions = Map.of("echo",
			new Blocking((call) -> Mono.just(BertResult.of(call.arguments().get(0)))), "count", new Blocking((call) -> {
				this.honestCasts.incrementAndGet();
				return Mono.just(OK);
			}), "slow", new Blocking((call) -> {
				Thread.sleep(1000);
				return Mono.just(OK);
			}), "large", (call) -> Mono.just(this.large).delayElement(Duration.ofMillis(200)), "figures",
			new Blocking((call) -> Mono.just(BertResult.of(figures()))));

	private final Gateway gateway;

	private SoakedGateway(String upstream, String frozen) {
		RpcModule module = (name, arity) -> this.functions.get(name);
		this.gateway = Gateway.builder()
			.module("open", module)
			.module("closed", module)
			.publicModules("open")
			.module("upstream", remote(BertClient.builder().address(upstream)))
			.module("files", remote(BertClient.builder().address(upstream)))
			.module("frozen",
					remote(BertClient.builder().address(frozen).multiplex(true).callTimeout(Duration.ofSeconds(3))))
			.authenticator((token, current, address) -> Mono.just(Identity.of(token::toString,
					Stream.of("closed", "upstream", "files", "frozen").map(Identity::moduleAuthority).toList())))
			.limits(GatewayLimits.builder().maxConnections(MAX_CONNECTIONS).build())
			.build();
	}

	/** Takes its own port, and the addresses of a healthy and of a frozen upstream. */
	public static void main(String[] args) throws IOException {
		SoakedGateway soaked = new SoakedGateway(args[1], args[2]);
		soaked.gateway.listener()
			.address(InetAddress.getLoopbackAddress())
			.dialect(Dialect.ERLANG)
			.port(Integer.parseInt(args[0]))
			.build()
			.start();
		Flux.interval(Duration.ofMillis(20)).subscribe((tick) -> soaked.sample());
		System.in.transferTo(OutputStream.nullOutputStream());
		System.exit(0);
	}

	private static RpcModule remote(BertClient.Builder client) {
		return RemoteModule.builder(client.build(), "back").build();
	}

	// Netty counts the memory that it takes without the JDK's knowledge.
	private void sample() {
		long direct = Math.max(PlatformDependent.usedDirectMemory(), 0)
				+ ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class)
					.stream()
					.filter((pool) -> pool.getName().equals("direct"))
					.mapToLong(BufferPoolMXBean::getMemoryUsed)
					.sum();
		this.peakDirect.accumulateAndGet(direct, Math::max);
		this.peakBuffered.accumulateAndGet(this.gateway.statistics().bufferedBytes(), Math::max);
	}

	private Term figures() throws IOException {
		long resident = Files.readAllLines(Path.of("/proc/self/status"))
			.stream()
			.filter((line) -> line.startsWith("VmHWM"))
			.mapToLong((line) -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
			.sum();
		return Term.mapOf(Term.atom("casts"), Term.integer(this.honestCasts.get()), Term.atom("buffered"),
				Term.integer(this.gateway.statistics().bufferedBytes()), Term.atom("peak_buffered"),
				Term.integer(this.peakBuffered.get()), Term.atom("peak_direct"), Term.integer(this.peakDirect.get()),
				Term.atom("peak_resident"), Term.integer(resident));
	}

	private record Blocking(RpcFunction body) implements RpcFunction {

		@Override
		public Mono<BertResult> invoke(BertCall call) throws Exception {
			return this.body.invoke(call);
		}

		@Override
		public boolean blocking() {
			return true;
		}

	}

}
