package io.bertgateway.rpc.worker;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.rpc.internal.log.LastingLogger;

/**
 * Appends lines on a thread of its own, and opens the path anew when its file has been
 * moved or deleted. If the disk cannot keep up, lines are dropped and counted.
 */
final class LogFile implements AutoCloseable {

	private static final System.Logger logger = LastingLogger.named("io.bertgateway.rpc.worker.AccessLog");

	private static final int MAX_WAITING = 65_536;

	private static final long PERIOD_MILLIS = 50;

	private final Path path;

	private final Queue<String> waiting = new ConcurrentLinkedQueue<>();

	private final Semaphore room = new Semaphore(MAX_WAITING);

	private final AtomicLong dropped = new AtomicLong();

	private final Scheduler thread = Schedulers.newBoundedElastic(1, 16, "bert-access-log", 60, true);

	private OutputStream out = OutputStream.nullOutputStream();

	private @Nullable Object fileKey;

	private boolean failing;

	private boolean closed;

	private LogFile(Path path) {
		this.path = path;
	}

	static LogFile open(Path path) throws IOException {
		LogFile file = new LogFile(path);
		try {
			file.reopen();
		}
		catch (IOException ex) {
			file.close();
			throw ex;
		}
		file.thread.schedulePeriodically(file::write, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
		return file;
	}

	void append(String line) {
		if (this.room.tryAcquire()) {
			this.waiting.add(line);
		}
		else {
			this.dropped.incrementAndGet();
		}
	}

	private synchronized void reopen() throws IOException {
		this.out.close();
		this.out = new FileOutputStream(this.path.toFile(), true);
		this.fileKey = currentKey();
	}

	private @Nullable Object currentKey() throws IOException {
		return Files.readAttributes(this.path, BasicFileAttributes.class).fileKey();
	}

	private synchronized void write() {
		List<String> lines = new ArrayList<>();
		for (String line = this.waiting.poll(); line != null; line = this.waiting.poll()) {
			lines.add(line);
		}
		this.room.release(lines.size());
		if (this.closed || lines.isEmpty()) {
			return;
		}
		try {
			if (this.failing || !Files.exists(this.path) || !Objects.equals(this.fileKey, currentKey())) {
				reopen();
			}
			this.out.write(String.join("", lines).getBytes(StandardCharsets.UTF_8));
			this.failing = false;
			long lost = this.dropped.getAndSet(0);
			if (lost > 0) {
				logger.log(System.Logger.Level.WARNING,
						() -> "The access log " + this.path + " lacks " + lost + " lines");
			}
		}
		catch (IOException ex) {
			this.dropped.addAndGet(lines.size());
			if (!this.failing) {
				logger.log(System.Logger.Level.WARNING, () -> "The access log cannot be written: " + ex.getMessage());
			}
			this.failing = true;
		}
	}

	@Override
	public synchronized void close() {
		write();
		this.closed = true;
		this.thread.dispose();
		try {
			this.out.close();
		}
		catch (IOException ex) {
			logger.log(System.Logger.Level.WARNING, () -> "The access log cannot be closed: " + ex.getMessage());
		}
	}

}
