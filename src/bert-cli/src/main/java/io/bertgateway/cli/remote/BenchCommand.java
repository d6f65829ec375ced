package io.bertgateway.cli.remote;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import org.HdrHistogram.Histogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.ExitCode;
import io.bertgateway.cli.io.Terminal;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertRequest;

/** {@code bert bench}. */
@Command(name = "bench",
		description = "Call a function as fast as the server answers, and report the rate and latencies.",
		footer = "  bert bench -c 16 --in-flight 8 -d 30s tcp://localhost:9484 Bert sum 1 2")
public final class BenchCommand implements Callable<Integer> {

	private static final List<String> PERCENTILES = List.of("50", "90", "99", "99.9");

	private static final double NANOS_PER_MILLI = 1e6;

	private static final long NANOS_PER_SECOND = 1_000_000_000;

	private final Terminal terminal;

	@Mixin
	private final RequestOptions server = new RequestOptions();

	@Option(names = { "-c", "--connections" }, paramLabel = "N", description = "Connections to open (default: 8).")
	private int connections = 8;

	@Option(names = "--in-flight", paramLabel = "N",
			description = "Calls in flight on each connection (default: 1). More need a gateway, which multiplexes them.")
	private int inFlight = 1;

	@Option(names = { "-d", "--duration" }, paramLabel = "TIME", description = "How long to measure (default: 10s).")
	private Duration duration = Duration.ofSeconds(10);

	@Option(names = "--warmup", paramLabel = "TIME", description = "How long to call before measuring (default: 2s).")
	private Duration warmup = Duration.ofSeconds(2);

	@Option(names = "--reconnect", description = "Connect anew for each call, as Ernie needs.")
	private boolean reconnect;

	public BenchCommand(Terminal terminal) {
		this.terminal = terminal;
	}

	@Override
	public Integer call() throws InterruptedException {
		if (this.connections < 1 || this.inFlight < 1 || this.duration.isZero()) {
			throw CommandException.usage("--connections, --in-flight and --duration must be more than 0");
		}
		if (this.inFlight > 1 && (this.server.isHttp() || this.reconnect)) {
			throw CommandException
				.usage("Over HTTP and with --reconnect a connection has one call in flight: raise --connections");
		}
		BertRequest request = this.server.request();
		List<BertClient> clients = new ArrayList<>();
		try {
			while (clients.size() < this.connections) {
				BertClient client = this.server.connect(this.terminal,
						(builder) -> builder.maxConnections(1)
							.maxInFlight(this.inFlight)
							.multiplex(this.inFlight > 1)
							.keepAlive(!this.reconnect));
				clients.add(client);
				client.blocking().call(request);
			}
			return measure(clients, new Load(request));
		}
		catch (BertRpcException ex) {
			throw ServerOptions.failure(ex);
		}
		finally {
			clients.forEach(BertClient::close);
		}
	}

	private int measure(List<BertClient> clients, Load load) throws InterruptedException {
		Mono<Void> lanes = Mono.when(clients.stream()
			.flatMap((client) -> Stream.generate(() -> load.lane(client)).limit(this.inFlight))
			.toList());
		CompletableFuture<Void> running = lanes.subscribeOn(Schedulers.single()).toFuture();
		Thread.sleep(this.warmup.toMillis());
		Histogram total = load.takeLatencies();
		total.reset();
		long start = System.nanoTime();
		long elapsed = 0;
		while (elapsed < this.duration.toNanos()) {
			TimeUnit.NANOSECONDS.sleep(Math.min(this.duration.toNanos() - elapsed, NANOS_PER_SECOND));
			total.add(load.takeLatencies());
			elapsed = System.nanoTime() - start;
			this.terminal.progress(String.format(Locale.ROOT, "%.0f s: %d calls, %.0f a second, %d errors",
					seconds(elapsed), total.getTotalCount(), total.getTotalCount() / seconds(elapsed), load.errors()));
		}
		load.stop();
		// Calls that the server never answers must still count, as errors.
		running.join();
		this.terminal.progress("");
		report(total, seconds(elapsed), load.errors());
		Throwable error = load.firstError();
		if (error != null) {
			this.terminal.message("The first error: " + CommandException.describe(error));
		}
		return (error != null) ? ExitCode.FAILED : ExitCode.OK;
	}

	private void report(Histogram latencies, double seconds, long errors) {
		row("calls", Long.toString(latencies.getTotalCount()));
		row("errors", Long.toString(errors));
		row("calls/s", Long.toString(Math.round(latencies.getTotalCount() / seconds)));
		row("mean", millis(latencies.getMean()));
		PERCENTILES.forEach((percentile) -> row("p" + percentile,
				millis((double) latencies.getValueAtPercentile(Double.parseDouble(percentile)))));
		row("max", millis((double) latencies.getMaxValue()));
	}

	private void row(String name, String value) {
		this.terminal.out().line(name + " ".repeat(10 - name.length()) + value);
	}

	private static double seconds(long nanos) {
		return (double) nanos / NANOS_PER_SECOND;
	}

	private static String millis(double nanos) {
		return String.format(Locale.ROOT, "%.3f ms", nanos / NANOS_PER_MILLI);
	}

}
