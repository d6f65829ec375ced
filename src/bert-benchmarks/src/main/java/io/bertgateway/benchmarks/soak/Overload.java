package io.bertgateway.benchmarks.soak;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

import io.bertgateway.core.Term;

/**
 * One way to overload a gateway. It comes in waves: many connections each send the same,
 * wait, read their answers and close.
 *
 * @param name what the report calls it
 * @param connections how many there are in a wave
 * @param logsIn whether each logs in first
 * @param bytes what each sends
 * @param answers how many answers each then reads
 * @param seconds how long they wait before they read
 * @param drips whether each sends a byte in each of those seconds
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Overload(String name, int connections, boolean logsIn, byte[] bytes, int answers, int seconds, boolean drips) {

	private static final String CLOSED = "closed";

	static List<Overload> all() {
		Term large = Term.binary(new byte[120_000]);
		Term cache = info("cache", Term.tuple(Term.atom("validation"), large));
		Term callback = info("callback", Term.tuple(Term.atom("service"), Term.binary("127.0.0.1:1")),
				Term.tuple(Term.atom("mfa"), Term.atom("m"), Term.atom("f"), Term.list(large)));
		byte[] stream = frames(List.of(info("stream"), Caller.request("call", "none", "f")));
		byte[] dripping = ByteBuffer.allocate(stream.length + Integer.BYTES).put(stream).putInt(1 << 20).array();
		return List.of(
				new Overload("200 calls for 5 MB at once", 200, true,
						Caller.frame(Caller.request("call", "closed", "large")), 1, 3, false),
				new Overload("1,350 silent guests with info packets of 120 kB", 1350, false,
						frames(List.of(cache, callback)), 0, 20, false),
				new Overload("2,200 guests who stream a byte a second", SoakedGateway.MAX_CONNECTIONS + 200, false,
						dripping, 0, 20, true),
				new Overload("12,000 casts by guests to a slow function", 48, false,
						frames(Collections.nCopies(250, Caller.request("cast", "open", "slow"))), 250, 0, false),
				new Overload("20 calls of 5 MB to a frozen upstream", 20, true,
						Caller.frame(Caller.request("call", "frozen", "echo", Term.binary(new byte[5 << 20]))), 1, 0,
						false),
				new Overload("60 calls for 20 MB from an upstream", 60, true,
						Caller.frame(Caller.request("call", "files", "large")), 1, 0, false));
	}

	private static Term info(String command, Term... options) {
		return Term.tuple(Term.atom("info"), Term.atom(command), Term.list(options));
	}

	private static byte[] frames(List<Term> packets) {
		ByteArrayOutputStream all = new ByteArrayOutputStream();
		packets.forEach((packet) -> all.writeBytes(Caller.frame(packet)));
		return all.toByteArray();
	}

	/** Runs one wave, and reports each answer and each connection that broke. */
	void runWave(int port, Consumer<String> outcomes) throws IOException, InterruptedException {
		List<Caller> all = new ArrayList<>();
		try {
			List<Caller> alive = new ArrayList<>();
			for (int i = 0; i < this.connections; i++) {
				Caller caller = new Caller(port);
				all.add(caller);
				if (survives(caller, this::begin, outcomes)) {
					alive.add(caller);
				}
			}
			for (int i = 0; i < this.seconds; i++) {
				Thread.sleep(1000);
				alive
					.removeIf((caller) -> this.drips && !survives(caller, (same) -> same.write(new byte[1]), outcomes));
			}
			alive.forEach((caller) -> survives(caller, (same) -> read(same, outcomes), outcomes));
		}
		finally {
			for (Caller caller : all) {
				caller.close();
			}
		}
	}

	private void begin(Caller caller) throws IOException {
		if (this.logsIn) {
			caller.write(Caller.login("greedy")).receive();
		}
		caller.write(this.bytes);
	}

	private void read(Caller caller, Consumer<String> outcomes) throws IOException {
		for (int i = 0; i < this.answers; i++) {
			outcomes.accept(caller.outcome());
		}
	}

	private static boolean survives(Caller caller, Step step, Consumer<String> outcomes) {
		try {
			step.run(caller);
			return true;
		}
		catch (IOException ex) {
			outcomes.accept(CLOSED);
			return false;
		}
	}

	private interface Step {

		void run(Caller caller) throws IOException;

	}

}
