package io.bertgateway.testing;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import org.junit.jupiter.api.Assumptions;

/**
 * A program that tests talk to. A test whose peer is missing is skipped, but fails when
 * {@code CI} is set.
 */
public enum Peer {

	ERL("erl", "erlang-base"), ESCRIPT("escript", "erlang-base"), EPMD("epmd", "erlang-base"),
	ELIXIR("elixir", "elixir"), RUBY("ruby", "ruby-bert"), NODE("node", "nodejs"), NPM("npm", "npm"),
	CHROMIUM("chromium", "chromium"), HAPROXY("haproxy", "haproxy"), REDIS("redis-server", "redis-server"),
	CURL("curl", "curl"), PYTHON("python3", "python3"),

	/**
	 * Programs of OTP 29 or later, from the folder that {@code BERT_TEST_NEWEST_OTP}
	 * names, or else from the path.
	 */
	NEWEST_ERL("erl"), NEWEST_ESCRIPT("escript"), NEWEST_EPMD("epmd"), NEWEST_ELIXIR("elixir");

	private static final String NEWEST_FOLDER = "BERT_TEST_NEWEST_OTP";

	private static final int NEWEST_RELEASE = 29;

	private static final int TIMEOUT_SECONDS = 240;

	private static final Map<Peer, Optional<Path>> executables = new ConcurrentHashMap<>();

	private final String program;

	private final String origin;

	private final boolean newest;

	Peer(String program, String debianPackage) {
		this.program = program;
		this.origin = "the Debian package " + debianPackage;
		this.newest = false;
	}

	Peer(String program) {
		this.program = program;
		this.origin = "OTP " + NEWEST_RELEASE + " or later, on the path or in the folder that " + NEWEST_FOLDER
				+ " names";
		this.newest = true;
	}

	/** Returns the executable, or ends the test if there is none. */
	public Path require() {
		Optional<Path> executable = executables.computeIfAbsent(this, Peer::find);
		String reason = "Needs " + this.program + " from " + this.origin;
		if (executable.isEmpty() && System.getenv("CI") != null) {
			throw new AssertionError(reason);
		}
		Assumptions.assumeTrue(executable.isPresent(), reason);
		return executable.get();
	}

	/** Returns a command for a peer that the test starts and stops itself. */
	public ProcessBuilder command(Object... arguments) {
		List<String> command = new ArrayList<>(List.of(require().toString()));
		Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
		ProcessBuilder builder = new ProcessBuilder(command);
		// Erlang's idle schedulers spin by default, which starves the JVM on few cores.
		builder.environment().put("ERL_FLAGS", "+S 1 +sbwt none +sbwtdcpu none +sbwtdio none");
		builder.environment().put("ERL_CRASH_DUMP_SECONDS", "0");
		builder.environment().put("LC_ALL", "C.UTF-8");
		if (this.newest) {
			// Both escript and elixir start the first erl on the path.
			builder.environment().put("PATH", require().getParent() + File.pathSeparator + System.getenv("PATH"));
		}
		return builder;
	}

	/** Runs the peer to a successful end and returns all that it printed. */
	public String run(Object... arguments) {
		return run(command(arguments));
	}

	/** Runs a command to a successful end and returns all that it printed. */
	public static String run(ProcessBuilder command) {
		try {
			Path log = Files.createTempFile("peer", ".log");
			Process process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
			try {
				process.getOutputStream().close();
				boolean ended = process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS);
				String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
				if (!ended || process.exitValue() != 0) {
					throw new AssertionError(command.command() + (ended ? " failed:\n" : " hung:\n") + output);
				}
				return output;
			}
			finally {
				process.destroyForcibly();
				Files.delete(log);
			}
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			throw new IllegalStateException(ex);
		}
	}

	/** Returns a file in the running module's {@code src/test/peers} folder. */
	public static Path script(String name) {
		return Path.of("src", "test", "peers", name).toAbsolutePath();
	}

	private Optional<Path> find() {
		if (!this.newest) {
			return onPath();
		}
		String folder = System.getenv(NEWEST_FOLDER);
		if (folder != null && !folder.isEmpty()) {
			return Optional.of(Path.of(folder, this.program).toAbsolutePath()).filter(Files::isExecutable);
		}
		return ERL.onPath().filter(Peer::isNewest).flatMap((erl) -> onPath());
	}

	private static boolean isNewest(Path erl) {
		String release = run(new ProcessBuilder(erl.toString(), "-noshell", "-eval",
				"io:put_chars(erlang:system_info(otp_release)), halt()."));
		return release.matches("\\d+") && Integer.parseInt(release) >= NEWEST_RELEASE;
	}

	private Optional<Path> onPath() {
		// Debian keeps servers in a folder that only root has on the path.
		return Stream.concat(Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1)), Stream.of("/usr/sbin"))
			.map((folder) -> Path.of(folder, this.program))
			.filter((path) -> Files.isExecutable(path) && (this != RUBY || hasBertGem(path)))
			.findFirst();
	}

	private static boolean hasBertGem(Path ruby) {
		return run(new ProcessBuilder(ruby.toString(), "-e",
				"begin; require 'bert'; print 'found'; rescue LoadError; end"))
			.endsWith("found");
	}

}
