package io.bertgateway.rpc.internal.dispatch;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

import io.github.bucket4j.Bucket;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.rpc.internal.log.LastingLogger;
import io.bertgateway.rpc.internal.peer.Crash;

/**
 * Logs unexpected exceptions off the event loop. The rate is bounded for each function
 * and class of exception, so a failure that anyone can provoke hides no other. Messages
 * may quote a client, so they are escaped and cannot forge a line.
 */
public final class FailureLog {

	private static final System.Logger logger = LastingLogger.named("io.bertgateway.rpc.server.Gateway");

	private static final int MAX_MESSAGE_LENGTH = 1000;

	private static final int MAX_FRAMES = 40;

	private static final int MAX_CAUSES = 8;

	/** No key holds text from a client, so there is a bounded number of them. */
	private final Map<String, Allowance> allowances = new ConcurrentHashMap<>();

	private final AtomicLong connectionFailures = new AtomicLong();

	/** Logs a failure, and returns the id that finds it again. */
	public String add(String subject, Throwable failure) {
		return add("other", subject, failure, true);
	}

	/** Logs a failure within the allowance of a call's function. */
	String add(Call call, String subject, Throwable failure) {
		return add(call.knownModule() + "." + call.knownFunction(), subject, failure, true);
	}

	/** Logs a fault in the gateway's own handling of a connection. */
	public void addConnectionFailure(Throwable failure) {
		this.connectionFailures.incrementAndGet();
		add("connection", "A connection", failure, true);
	}

	public long connectionFailures() {
		return this.connectionFailures.get();
	}

	String addWithoutMessages(String subject, Throwable failure) {
		return add("login", subject, failure, false);
	}

	private String add(String source, String subject, Throwable failure, boolean messages) {
		String id = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt());
		Allowance allowance = this.allowances.computeIfAbsent(source + " " + failure.getClass().getName(),
				(absent) -> new Allowance());
		if (allowance.bucket.tryConsume(1)) {
			long skipped = allowance.skipped.getAndSet(0);
			Schedulers.boundedElastic()
				.schedule(() -> logger.log(Level.WARNING,
						() -> subject + " failed (log id " + id
								+ ((skipped > 0) ? ", after " + skipped + " failures that were not logged" : "") + "): "
								+ describe(failure, messages)));
		}
		else {
			allowance.skipped.incrementAndGet();
		}
		return id;
	}

	private static String describe(Throwable failure, boolean messages) {
		StringBuilder text = new StringBuilder();
		Throwable cause = failure;
		for (int i = 0; cause != null && i < MAX_CAUSES; i++, cause = cause.getCause()) {
			text.append((i > 0) ? "\nCaused by: " : "").append(cause.getClass().getName());
			if (messages && cause.getMessage() != null) {
				text.append(": ")
					.append(escape(cause.getMessage(),
							(cause instanceof Crash) ? Crash.MAX_LENGTH : MAX_MESSAGE_LENGTH));
			}
			frames(cause).forEach((frame) -> text.append("\n\tat ").append(frame));
		}
		return text.toString();
	}

	static List<String> frames(Throwable failure) {
		return Arrays.stream(failure.getStackTrace()).limit(MAX_FRAMES).map(StackTraceElement::toString).toList();
	}

	private static String escape(String message, int maxLength) {
		StringBuilder text = new StringBuilder();
		message.codePoints().limit(maxLength).forEach((character) -> {
			switch (Character.getType(character)) {
				case Character.CONTROL, Character.FORMAT, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
					text.append("\\x{").append(Integer.toHexString(character)).append('}');
				default -> text.appendCodePoint(character);
			}
		});
		return text.toString();
	}

	private static final class Allowance {

		final Bucket bucket = Bucket.builder()
			.addLimit((limit) -> limit.capacity(100).refillGreedy(5, Duration.ofSeconds(1)))
			.build();

		final AtomicLong skipped = new AtomicLong();

	}

}
