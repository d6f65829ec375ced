package io.bertgateway.rpc.worker;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.Locale;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.CallListener;

/**
 * Writes a line for each call in Ernie's format. The arguments of a login, and of a call
 * that was not let in, are left out. A request is printed as Erlang text, so it cannot
 * break a line.
 */
public final class AccessLog implements CallListener, AutoCloseable {

	private static final int MAX_TEXT = 150;

	private static final String ARRIVAL = AccessLog.class.getName();

	private static final DateTimeFormatter TIME = DateTimeFormatter
		.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS", Locale.ROOT)
		.withZone(ZoneId.systemDefault());

	private final LogFile file;

	private final Supplier<? extends Collection<WorkerPool>> pools;

	/**
	 * Opens a file for appending.
	 * @param pools those whose queues the lines count
	 */
	public AccessLog(Path file, Supplier<? extends Collection<WorkerPool>> pools) throws IOException {
		this.file = LogFile.open(file);
		this.pools = pools;
	}

	@Override
	public void started(BertCall call) {
		int high = 0;
		int low = 0;
		for (WorkerPool pool : this.pools.get()) {
			high += pool.queue.highSize();
			low += pool.queue.lowSize();
		}
		call.attributes().put(ARRIVAL, high + " " + low);
	}

	@Override
	public void ended(BertCall call, @Nullable BertError error) {
		Duration waited = call.clock().waited();
		Duration worked = call.clock().worked();
		// As in Ernie, an error that the function chose is an answer like any other.
		BertError failure = (error != null && !error.type().equals(BertError.USER) && error.code() != 0) ? error : null;
		boolean secret = call.module().equals("Auth") || call.function().equals("auth")
				|| (failure != null && wasNotLetIn(failure));
		StringBuilder line = new StringBuilder(256).append((failure != null) ? "ERR [" : "ACC [");
		TIME.formatTo(Instant.now().minus(waited).minus(worked), line);
		line.append("] ")
			.append(seconds(waited))
			.append(' ')
			.append(seconds(worked))
			.append(" - ")
			.append(call.attributes().getOrDefault(ARRIVAL, "0 0"))
			.append(call.attributes().containsKey(WorkerPool.EXTERNAL) ? " ext " : " nat ")
			.append(call.lowPriority() ? "low - " : "high - ");
		if (failure != null) {
			line.append(Term.atom(failure.type()))
				.append(' ')
				.append(failure.code())
				.append(secret ? "" : " " + text(Term.binary(failure.detail())))
				.append(" : ");
		}
		Term request = Term.tuple(Term.atom(call.kind().name().toLowerCase(Locale.ROOT)), Term.atom(call.module()),
				Term.atom(call.function()), secret ? Term.atom("hidden") : Term.list(call.arguments()));
		this.file.append(line.append(text(request)).append('\n').toString());
	}

	private static boolean wasNotLetIn(BertError error) {
		return error.type().equals(BertError.PROTOCOL) || error.is(BertError.SERVER, 1)
				|| error.is(BertError.SERVER, 2);
	}

	private static String seconds(Duration duration) {
		return BigDecimal.valueOf(duration.toNanos() / 1000, 6).toPlainString();
	}

	private static String text(Term term) {
		String text = term.toString(MAX_TEXT + 4);
		return (text.length() > MAX_TEXT) ? text.substring(0, MAX_TEXT) + "..." : text;
	}

	/** Writes the lines that are left, and closes the file. */
	@Override
	public void close() {
		this.file.close();
	}

}
