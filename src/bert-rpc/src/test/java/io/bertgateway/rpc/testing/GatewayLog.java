package io.bertgateway.rpc.testing;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

import static org.awaitility.Awaitility.await;

/** Keeps what the library logs until it is closed. */
public final class GatewayLog extends Handler implements AutoCloseable {

	private final Logger logger = Logger.getLogger("io.bertgateway");

	private final Queue<LogRecord> records = new ConcurrentLinkedQueue<>();

	public GatewayLog() {
		this.logger.addHandler(this);
	}

	/** Waits for a message that has this text, and returns it. */
	public String awaitMessageWith(String text) {
		return await().until(() -> this.records.stream()
			.map(LogRecord::getMessage)
			.filter((line) -> line.contains(text))
			.findFirst()
			.orElse(""), (line) -> !line.isEmpty());
	}

	public List<String> warnings() {
		return this.records.stream()
			.filter((record) -> record.getLevel().equals(Level.WARNING))
			.map(LogRecord::getMessage)
			.toList();
	}

	@Override
	public void publish(LogRecord record) {
		this.records.add(record);
	}

	@Override
	public void flush() {
	}

	@Override
	public void close() {
		this.logger.removeHandler(this);
	}

}
