package io.bertgateway.benchmarks.codec;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

import org.jspecify.annotations.Nullable;

/**
 * A plain timing loop for one library, as its user would write it. The arguments are the
 * library and a workload's file. Each line of input is {@code decode} or {@code encode}
 * and the seconds to run. It is answered with the microseconds for one pass, and the
 * percentage of them in which the collector had stopped the program.
 */
public final class CodecLoop {

	/** The clock is read once for about so many bytes. */
	private static final int BYTES_IN_A_BATCH = 50_000;

	/** Keeps the compiler from dropping the work. */
	static @Nullable Object result;

	private CodecLoop() {
	}

	public static void main(String[] args) throws Throwable {
		Library library = Library.valueOf(args[0]);
		boolean many = args[1].endsWith("users.bert");
		Codec codec = library.codec(many);
		byte[] input = library.inputFor(Files.readAllBytes(Path.of(args[1])), many);
		int batch = Math.max(1, BYTES_IN_A_BATCH / input.length);
		BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
		Object value = null;
		for (String line = lines.readLine(); line != null; line = lines.readLine()) {
			String[] words = line.split(" ", -1);
			if (value == null && words[0].equals("encode")) {
				value = codec.decode(input);
			}
			Object decoded = value;
			System.out.println(time(words[0].equals("encode") && decoded != null ? () -> codec.encode(decoded)
					: () -> codec.decode(input), batch, Double.parseDouble(words[1])));
		}
	}

	private static String time(Work work, int batch, double seconds) throws Throwable {
		long pausedBefore = pausedMillis();
		long start = System.nanoTime();
		long passes = 0;
		long nanos;
		do {
			for (int i = 0; i < batch; i++) {
				result = work.run();
			}
			passes += batch;
			nanos = System.nanoTime() - start;
		}
		while (nanos < seconds * 1e9);
		return nanos / 1e3 / passes + " " + 1e8 * (pausedMillis() - pausedBefore) / nanos;
	}

	private static long pausedMillis() {
		return ManagementFactory.getGarbageCollectorMXBeans()
			.stream()
			.mapToLong(GarbageCollectorMXBean::getCollectionTime)
			.sum();
	}

	private interface Work {

		Object run() throws Throwable;

	}

}
