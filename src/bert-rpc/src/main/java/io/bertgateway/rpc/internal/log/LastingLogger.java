package io.bertgateway.rpc.internal.log;

import java.text.MessageFormat;
import java.util.ResourceBundle;
import java.util.function.BooleanSupplier;

import org.jspecify.annotations.Nullable;
import reactor.util.Logger;
import reactor.util.Loggers;

/**
 * A system logger that is still heard during the grace period. The JDK's logging drops
 * its handlers in a shutdown hook of its own, the bridge to SLF4J among them. From then
 * on, lines go to Reactor's logger, which is SLF4J or else the console.
 */
public final class LastingLogger implements System.Logger {

	private static final Thread NO_HOOK = new Thread(null, null, "no-hook", 0, false);

	private final System.Logger usual;

	private final BooleanSupplier exiting;

	LastingLogger(String name, BooleanSupplier exiting) {
		this.usual = System.getLogger(name);
		this.exiting = exiting;
	}

	public static System.Logger named(String name) {
		return new LastingLogger(name, LastingLogger::isJvmExiting);
	}

	// The JDK has no other way to ask.
	private static boolean isJvmExiting() {
		try {
			Runtime.getRuntime().removeShutdownHook(NO_HOOK);
			return false;
		}
		catch (IllegalStateException ex) {
			return true;
		}
	}

	@Override
	public String getName() {
		return this.usual.getName();
	}

	@Override
	public boolean isLoggable(Level level) {
		return this.usual.isLoggable(level);
	}

	@Override
	public void log(Level level, @Nullable ResourceBundle bundle, String message, @Nullable Throwable failure) {
		if (this.exiting.getAsBoolean()) {
			logLate(level, (failure != null) ? message + ": " + failure : message);
		}
		else {
			this.usual.log(level, bundle, message, failure);
		}
	}

	@Override
	public void log(Level level, @Nullable ResourceBundle bundle, String format, Object @Nullable ... values) {
		if (this.exiting.getAsBoolean()) {
			logLate(level, (values == null || values.length == 0) ? format : MessageFormat.format(format, values));
		}
		else {
			this.usual.log(level, bundle, format, values);
		}
	}

	private void logLate(Level level, String line) {
		Logger late = Loggers.getLogger(getName());
		switch (level) {
			case ERROR -> late.error(line);
			case WARNING -> late.warn(line);
			case INFO -> late.info(line);
			default -> late.debug(line);
		}
	}

}
