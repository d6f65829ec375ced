package io.bertgateway.benchmarks.soak;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

import io.bertgateway.core.Term;

/** A logged-in caller who repeats one ordinary request, and checks each answer. */
final class HonestCaller {

	private static final long PAUSE_MILLIS = 20;

	/** The first waves meet a JVM that has compiled nothing yet. */
	private static final long COLD_NANOS = TimeUnit.SECONDS.toNanos(10);

	private static final Term ARGUMENT = Term.binary("x".repeat(500));

	private static final Term LOGGED_IN = Term.tuple(Term.atom("reply"), Term.atom("ok"));

	private final List<Long> millis = new ArrayList<>();

	private final String name;

	private final byte[] request;

	private final Term answer;

	private final boolean reconnects;

	private int lost;

	private long longestCold;

	private long longestWarm;

	private HonestCaller(String name, Term request, Term answer, boolean reconnects) {
		this.name = name;
		this.request = Caller.frame(request);
		this.answer = answer;
		this.reconnects = reconnects;
	}

	static HonestCaller calling(String name, String module, boolean reconnects) {
		return new HonestCaller(name, Caller.request("call", module, "echo", ARGUMENT),
				Term.tuple(Term.atom("reply"), ARGUMENT), reconnects);
	}

	static HonestCaller casting() {
		return new HonestCaller("a cast", Caller.request("cast", "closed", "count", ARGUMENT),
				Term.tuple(Term.atom("noreply")), false);
	}

	void run(int port, BooleanSupplier goesOn) throws InterruptedException {
		long warmFrom = System.nanoTime() + COLD_NANOS;
		while (goesOn.getAsBoolean()) {
			long start = System.nanoTime();
			try (Caller caller = new Caller(port)) {
				expect(LOGGED_IN, caller.write(Caller.login("honest")).receive());
				do {
					expect(this.answer, caller.write(this.request).receive());
					note(TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start), start - warmFrom >= 0);
					Thread.sleep(PAUSE_MILLIS);
					start = System.nanoTime();
				}
				while (!this.reconnects && goesOn.getAsBoolean());
			}
			catch (IOException ex) {
				this.lost++;
				System.err.println("Lost " + this.name + ": " + ex);
				Thread.sleep(PAUSE_MILLIS);
			}
		}
	}

	private void note(long waited, boolean warm) {
		this.millis.add(waited);
		if (warm) {
			this.longestWarm = Math.max(this.longestWarm, waited);
		}
		else {
			this.longestCold = Math.max(this.longestCold, waited);
		}
	}

	private static void expect(Term expected, Term actual) throws IOException {
		if (!actual.equals(expected)) {
			throw new IOException("The answer was " + actual);
		}
	}

	int answered() {
		return this.millis.size();
	}

	boolean wasServed() {
		return this.lost == 0 && answered() > 0;
	}

	String row() {
		List<Long> sorted = this.millis.isEmpty() ? List.of(0L) : this.millis.stream().sorted().toList();
		return String.format(Locale.US, "| %s | %,d | %,d | %,d ms | %,d ms | %,d ms | %,d ms |", this.name, answered(),
				this.lost, sorted.get(sorted.size() / 2), sorted.get(sorted.size() * 99 / 100), this.longestCold,
				this.longestWarm);
	}

}
