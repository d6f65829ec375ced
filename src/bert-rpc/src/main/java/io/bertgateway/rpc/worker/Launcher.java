package io.bertgateway.rpc.worker;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.internal.log.LastingLogger;

/**
 * Starts the processes of one pool, and sees to it that neither they nor their children
 * outlive the JVM.
 */
final class Launcher implements AutoCloseable {

	private static final String SHELL = "/bin/sh";

	/** Java hands a child only its standard streams, so the shell moves them. */
	private static final String TO_DESCRIPTORS = "exec 3<&0 4>&1 0</dev/null 1>&2; ";

	/**
	 * Reads lines of a worker that has just exited, or "-", and those that run. It kills
	 * the process group of the first, which Java cannot address. Its input ends when the
	 * JVM does, even by SIGKILL, and it then kills the others with their groups.
	 */
	private static final String WATCHDOG = "trap '' HUP INT TERM; pids=; while read -r gone running; do pids=$running; "
			+ "[ $gone = - ] || kill -s KILL -- -$gone; done; for pid in $pids; do kill -s KILL -- -$pid $pid; done";

	private static final System.Logger logger = LastingLogger.named(Launcher.class.getName());

	private final ProcessBuilder command;

	private final Process watchdog;

	private final Set<Process> running = new HashSet<>();

	private boolean closed;

	Launcher(String command, boolean standardStreams, @Nullable Path directory, Map<String, String> environment)
			throws IOException {
		this.command = shell((standardStreams ? "" : TO_DESCRIPTORS) + command)
			.redirectError(ProcessBuilder.Redirect.INHERIT)
			.directory((directory != null) ? directory.toFile() : null);
		this.command.environment().putAll(environment);
		this.watchdog = shell(WATCHDOG).redirectOutput(ProcessBuilder.Redirect.DISCARD)
			.redirectError(ProcessBuilder.Redirect.DISCARD)
			.start();
	}

	// In a session of its own, a worker is not hit by the Ctrl-C that starts a graceful
	// stop.
	private static ProcessBuilder shell(String script) {
		Stream<String> setsid = Stream.of("/usr/bin/setsid", "/bin/setsid")
			.filter((path) -> Files.isExecutable(Path.of(path)))
			.limit(1);
		return new ProcessBuilder(Stream.concat(setsid, Stream.of(SHELL, "-c", script)).toList());
	}

	synchronized Process start() throws IOException {
		if (this.closed) {
			throw new IOException("The pool has stopped");
		}
		Process process = this.command.start();
		this.running.add(process);
		tellWatchdog("-");
		return process;
	}

	/** Forgets a worker, and has the children that it left behind killed. */
	synchronized void exited(Process process) {
		if (this.running.remove(process)) {
			tellWatchdog(String.valueOf(process.pid()));
		}
	}

	private void tellWatchdog(String gone) {
		String pids = this.running.stream()
			.map((process) -> String.valueOf(process.pid()))
			.collect(Collectors.joining(" ", gone + " ", "\n"));
		try {
			if (!this.closed) {
				this.watchdog.getOutputStream().write(pids.getBytes(StandardCharsets.US_ASCII));
				this.watchdog.getOutputStream().flush();
			}
		}
		catch (IOException ex) {
			logger.log(System.Logger.Level.WARNING,
					"The workers' watchdog has gone, so workers and their children may outlive the gateway");
		}
	}

	/**
	 * Kills a process and its descendants. Unlike {@link Process#destroy()} it cannot
	 * block on a pipe.
	 */
	static void kill(Process process) {
		if (process.isAlive()) {
			List<ProcessHandle> descendants = process.descendants().toList();
			process.toHandle().destroyForcibly();
			descendants.forEach(ProcessHandle::destroyForcibly);
		}
	}

	/** Waits until the process has exited, and tells whether it did in time. */
	static boolean awaitExit(Process process, Duration timeout) {
		try {
			return process.waitFor(timeout.toNanos(), TimeUnit.NANOSECONDS);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			return false;
		}
	}

	/** Gives the workers time to exit by themselves, and kills the rest. */
	void stopAll(Duration grace) {
		long deadline = System.nanoTime() + grace.toNanos();
		List<Process> processes;
		synchronized (this) {
			processes = List.copyOf(this.running);
		}
		for (Process process : processes) {
			if (!awaitExit(process, Duration.ofNanos(deadline - System.nanoTime()))) {
				kill(process);
				awaitExit(process, Duration.ofSeconds(1));
			}
			exited(process);
		}
	}

	@Override
	public synchronized void close() {
		this.closed = true;
		try {
			this.watchdog.getOutputStream().close();
		}
		catch (IOException ex) {
			this.running.forEach(Launcher::kill);
		}
		awaitExit(this.watchdog, Duration.ofSeconds(1));
	}

}
