package io.bertgateway.app.ernie;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.context.ApplicationPidFileWriter;

/**
 * Turns Ernie's flags into Spring's properties, and leaves all other arguments as they
 * are.
 */
public final class ErnieFlags {

	private static final Map<String, String> SHORT_NAMES = Map.of("-c", "--config", "-p", "--port", "-l", "--log-level",
			"-a", "--access-log", "-P", "--pidfile", "-d", "--detached", "-E", "--erlang");

	private static final Set<String> WITH_VALUE = Set.of("--config", "--port", "--log-level", "--access-log",
			"--pidfile");

	/** Ernie's 0 is for fatal errors, which Spring logs as errors. */
	private static final List<String> LOG_LEVELS = List.of("error", "error", "warn", "info", "debug");

	private static final int ERNIES_PORT = 8000;

	private ErnieFlags() {
	}

	/**
	 * Prepares the application for the flags, and returns the arguments to run it with.
	 * @throws IllegalArgumentException for a wrong flag, or one that has no counterpart
	 */
	public static String[] apply(SpringApplication application, String... arguments) {
		List<String> translated = new ArrayList<>();
		Map<String, String> flags = new LinkedHashMap<>();
		for (Iterator<String> rest = List.of(arguments).iterator(); rest.hasNext();) {
			String argument = rest.next();
			boolean isShort = argument.length() >= 2 && SHORT_NAMES.containsKey(argument.substring(0, 2));
			int nameEnd = isShort ? 2 : (argument + "=").indexOf('=');
			String name = isShort ? SHORT_NAMES.getOrDefault(argument.substring(0, 2), argument)
					: argument.substring(0, nameEnd);
			refuseUnsupported(name);
			if (WITH_VALUE.contains(name)) {
				String attached = argument.substring(nameEnd).replaceFirst("^=", "");
				String value = (attached.isEmpty() && rest.hasNext()) ? rest.next() : attached;
				if (value.isEmpty()) {
					throw new IllegalArgumentException(argument + " needs a value");
				}
				flags.put(name, value);
			}
			else {
				translated.add(argument);
			}
		}
		flags.forEach((name, value) -> translated.addAll(properties(name, value)));
		if (flags.containsKey("--config")) {
			application.setDefaultProperties(
					Map.of("bert.gateway.tcp.port", ERNIES_PORT, "bert.gateway.ernie.open-on-tcp", true));
		}
		if (flags.containsKey("--pidfile")) {
			application.addListeners(new ApplicationPidFileWriter());
		}
		return translated.toArray(String[]::new);
	}

	private static List<String> properties(String flag, String value) {
		return switch (flag) {
			case "--config" -> List.of("--bert.gateway.ernie.config=" + value);
			case "--port" -> List.of("--bert.gateway.tcp.port=" + number("-p", value, 65535));
			case "--log-level" -> logLevel(number("-l", value, LOG_LEVELS.size() - 1));
			case "--access-log" -> List.of("--bert.gateway.access-log.file=" + value);
			default -> List.of("--spring.pid.file=" + value, "--spring.pid.fail-on-write-error=true");
		};
	}

	// The libraries' debug logs would show the bytes of logins.
	private static List<String> logLevel(int level) {
		return List.of("--logging.level.root=" + LOG_LEVELS.get(Math.min(level, LOG_LEVELS.indexOf("info"))),
				"--logging.level.io.bertgateway=" + LOG_LEVELS.get(level));
	}

	private static int number(String flag, String value, int max) {
		if (!value.matches("\\d{1,5}") || Integer.parseInt(value) > max) {
			throw new IllegalArgumentException(flag + " takes a number from 0 to " + max + ", not " + value);
		}
		return Integer.parseInt(value);
	}

	private static void refuseUnsupported(String name) {
		switch (name) {
			case "--detached" -> throw new IllegalArgumentException(
					"The gateway does not detach itself: leave out -d, and let a service manager such as systemd run it");
			case "--erlang", "--name", "--sname" -> throw new IllegalArgumentException(
					name + " is for an Erlang VM, and the gateway runs none: leave it out");
			case "stats", "reload-handlers", "halt" ->
				throw new IllegalArgumentException("To run " + name + ", call '__admin__':" + name.replace('-', '_')
						+ "() on the running gateway with the bert command or any other client");
			default -> {
			}
		}
	}

}
