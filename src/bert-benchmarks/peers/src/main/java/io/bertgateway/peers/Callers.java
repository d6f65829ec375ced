package io.bertgateway.peers;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import org.slf4j.LoggerFactory;

/**
 * Threads that call a server and wait for each answer, which they check. The arguments
 * are a client's name, the port and the secret. Each line of input is {@code ORDERS
 * CALLERS WARM-UP SECONDS}, and is answered with the calls a second, and the median and
 * the 99th percentile in microseconds.
 */
public final class Callers {

	private final ExecutorService threads = Executors.newCachedThreadPool();

	private final OrdersClient client;

	private Callers(OrdersClient client) {
		this.client = client;
	}

	public static void main(String[] args) {
		((Logger) LoggerFactory.getLogger(org.slf4j.Logger.ROOT_LOGGER_NAME)).setLevel(Level.OFF);
		try (BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
			int port = Integer.parseInt(args[1]);
			requireRefusal(Clients.of(args[0], port, Tokens.signedWith("not " + args[2])));
			Callers callers = new Callers(Clients.of(args[0], port, Tokens.signedWith(args[2])));
			for (String line = input.readLine(); line != null; line = input.readLine()) {
				String[] words = line.split(" ", -1);
				System.out.println(callers.run(Integer.parseInt(words[0]), Integer.parseInt(words[1]),
						Double.parseDouble(words[2]), Double.parseDouble(words[3])));
			}
			System.exit(0);
		}
		catch (Exception ex) {
			ex.printStackTrace(System.err);
			System.exit(1);
		}
	}

	/** A server that checked no login would have less to do. */
	private static void requireRefusal(OrdersClient stranger) {
		try {
			stranger.confirm(Order.sample(0));
		}
		catch (RuntimeException ex) {
			System.err.println("A forged token is refused: " + ex);
			return;
		}
		throw new IllegalStateException("The server takes a forged token");
	}

	private String run(int size, int callers, double warmUp, double seconds) throws Exception {
		List<Order> orders = IntStream.range(0, size).mapToObj(Order::sample).toList();
		List<Order> confirmed = new Orders().confirmAll(orders);
		Supplier<Object> call = (size == 1) ? () -> this.client.confirm(orders.get(0))
				: () -> this.client.confirmAll(orders);
		Object expected = (size == 1) ? confirmed.get(0) : confirmed;
		long from = System.nanoTime() + (long) (warmUp * 1e9);
		long until = from + (long) (seconds * 1e9);
		Callable<LongStream> caller = () -> timesOf(call, expected, from, until);
		LongStream.Builder all = LongStream.builder();
		for (Future<LongStream> times : this.threads.invokeAll(Collections.nCopies(callers, caller))) {
			times.get().forEach(all);
		}
		long[] sorted = all.build().sorted().toArray();
		return sorted.length / seconds + " " + micros(sorted, 0.5) + " " + micros(sorted, 0.99);
	}

	/** Returns how long each call took that ended between two times. */
	private static LongStream timesOf(Supplier<Object> call, Object expected, long from, long until) {
		LongStream.Builder times = LongStream.builder();
		while (true) {
			long start = System.nanoTime();
			Object answer = call.get();
			long end = System.nanoTime();
			if (!expected.equals(answer)) {
				throw new IllegalStateException("The answer is " + answer);
			}
			if (end - until >= 0) {
				return times.build();
			}
			if (end - from >= 0) {
				times.add(end - start);
			}
		}
	}

	private static double micros(long[] sorted, double share) {
		return (sorted.length > 0) ? sorted[(int) (sorted.length * share)] / 1000.0 : Double.NaN;
	}

}
