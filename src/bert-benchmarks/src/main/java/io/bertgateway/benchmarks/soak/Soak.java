package io.bertgateway.benchmarks.soak;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

import reactor.core.publisher.Mono;

import io.bertgateway.benchmarks.report.Programs;
import io.bertgateway.benchmarks.report.Settings;
import io.bertgateway.benchmarks.server.Server;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.server.Gateway;

/**
 * Sends waves of each overload, with random rests so that they meet in many combinations,
 * while honest callers go on. Everything stays on loopback.
 */
public final class Soak {

	private static final List<String> CAPS = List.of("-Xmx512m", "-XX:MaxDirectMemorySize=128m",
			"-XX:+ExitOnOutOfMemoryError");

	private static final int MAX_REST_MILLIS = 15_000;

	/** What asking for the figures takes of the budget, with room to spare. */
	private static final long AT_REST = 32 * 1024;

	/** The longest that anything may be held after the last wave, with room to spare. */
	private static final int SECONDS_TO_SETTLE = 90;

	private final HonestCaller casts = HonestCaller.casting();

	private final List<HonestCaller> honest = List.of(HonestCaller.calling("a call with 500 bytes", "closed", false),
			HonestCaller.calling("the same to an upstream", "upstream", false),
			HonestCaller.calling("a new connection, a login and a call", "closed", true), this.casts);

	private final Settings settings;

	private final Duration duration;

	public Soak(Settings settings, Duration duration) {
		this.settings = settings;
		this.duration = duration;
	}

	/** Prints the tables, and tells whether nothing honest was lost and nothing kept. */
	public boolean run() throws IOException, InterruptedException, ExecutionException {
		BertResult large = BertResult.of(Term.binary(new byte[20 << 20]));
		InetAddress loopback = InetAddress.getLoopbackAddress();
		// The system accepts connections for a socket that nobody serves, as for a frozen
		// process.
		try (ServerSocket frozen = new ServerSocket(0, 1000, loopback);
				Gateway upstream = Gateway.builder()
					.module("back",
							(name, arity) -> (call) -> Mono
								.just((arity == 0) ? large : BertResult.of(call.arguments().get(0))))
					.publicModules("back")
					.limits(GatewayLimits.builder().maxBuffered(2L << 30).build())
					.build();
				Server gateway = start(upstream.listener().address(loopback).port(0).build().start().port(),
						frozen.getLocalPort())) {
			List<String> waves = load(gateway.port());
			System.out.printf(
					"%n| Honest caller | Answered | Lost | Median | p99 | Longest in the first 10 s | Longest later |%n|---|--:|--:|--:|--:|--:|--:|%n");
			this.honest.forEach((caller) -> System.out.println(caller.row()));
			System.out.printf("%n| Overload | Waves | What it got |%n|---|--:|---|%n");
			waves.forEach(System.out::println);
			return reportMemory(gateway.port()) && this.honest.stream().allMatch(HonestCaller::wasServed);
		}
	}

	private Server start(int upstream, int frozen) throws IOException, InterruptedException {
		int port = Server.freePort();
		List<String> command = new ArrayList<>(List.of(Programs.ofJdk("java")));
		command.addAll(CAPS);
		command.addAll(this.settings.jvmOptions());
		command.addAll(List.of("-cp", System.getProperty("java.class.path"), SoakedGateway.class.getName(),
				Integer.toString(port), "tcp://127.0.0.1:" + upstream, "tcp://127.0.0.1:" + frozen));
		return new Server(command, port, this.settings.work().resolve("soak.log"));
	}

	/** The honest callers go on until the last wave is over. */
	private List<String> load(int port) throws InterruptedException, ExecutionException {
		long end = System.nanoTime() + this.duration.toNanos();
		ExecutorService threads = Executors.newCachedThreadPool();
		try {
			List<Future<String>> overloads = Overload.all()
				.stream()
				.map((overload) -> threads.submit(() -> repeat(overload, port, end)))
				.toList();
			List<Callable<Boolean>> callers = this.honest.stream().<Callable<Boolean>>map((caller) -> () -> {
				caller.run(port, () -> !overloads.stream().allMatch(Future::isDone));
				return true;
			}).toList();
			for (Future<Boolean> caller : threads.invokeAll(callers)) {
				caller.get();
			}
			List<String> rows = new ArrayList<>();
			for (Future<String> overload : overloads) {
				rows.add(overload.get());
			}
			return rows;
		}
		finally {
			threads.shutdownNow();
		}
	}

	private static String repeat(Overload overload, int port, long end) throws IOException, InterruptedException {
		Random random = new Random(overload.name().hashCode());
		Map<String, Integer> outcomes = new TreeMap<>();
		int waves = 0;
		for (; System.nanoTime() - end < 0; waves++) {
			overload.runWave(port, (outcome) -> outcomes.merge(outcome, 1, Integer::sum));
			TimeUnit.NANOSECONDS.sleep(
					Math.min(TimeUnit.MILLISECONDS.toNanos(random.nextInt(MAX_REST_MILLIS)), end - System.nanoTime()));
		}
		return "| " + overload.name() + " | " + waves + " | "
				+ outcomes.entrySet()
					.stream()
					.map((outcome) -> String.format(Locale.US, "%s: %,d", outcome.getKey(), outcome.getValue()))
					.collect(Collectors.joining("; "))
				+ " |";
	}

	private boolean reportMemory(int port) throws IOException, InterruptedException {
		try (Caller caller = new Caller(port)) {
			byte[] request = Caller.frame(Caller.request("call", "open", "figures"));
			Term figures = caller.write(request).receive();
			for (int i = 0; i < SECONDS_TO_SETTLE && figure(figures, "buffered") > AT_REST; i++) {
				Thread.sleep(1000);
				figures = caller.write(request).receive();
			}
			System.out.printf(Locale.US,
					"%nAt their peaks the budget held %d MB, direct memory %d MB and the process %d MB. "
							+ "Afterwards the budget held %d kB. Of %,d accepted honest casts, %,d ran.%n",
					figure(figures, "peak_buffered") >> 20, figure(figures, "peak_direct") >> 20,
					figure(figures, "peak_resident") >> 20, figure(figures, "buffered") >> 10, this.casts.answered(),
					figure(figures, "casts"));
			return figure(figures, "buffered") <= AT_REST && figure(figures, "casts") == this.casts.answered();
		}
	}

	private static long figure(Term reply, String name) {
		return Objects.requireNonNull(reply.asTuple().get(1).asMap().get(Term.atom(name))).asInteger().longValue();
	}

}
