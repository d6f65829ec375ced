package io.bertgateway.rpc.internal.log;

import java.io.IOException;
import java.lang.System.Logger.Level;

import org.junit.jupiter.api.Test;
import reactor.test.util.TestLogger;
import reactor.util.Loggers;

import io.bertgateway.rpc.testing.GatewayLog;

import static org.assertj.core.api.Assertions.assertThat;

class LastingLoggerTests {

	private static final String NAME = "io.bertgateway.lasting";

	@Test
	void usesTheSystemsLoggerWhileTheJvmRuns() {
		try (GatewayLog log = new GatewayLog()) {
			LastingLogger.named(NAME).log(Level.WARNING, () -> "it's {0} early");
			LastingLogger.named(NAME).log(Level.WARNING, "with a cause", new IOException());
			assertThat(log.awaitMessageWith("early")).isEqualTo("it's {0} early");
			assertThat(log.awaitMessageWith("cause")).isEqualTo("with a cause");
		}
	}

	@Test
	void usesReactorsLoggerWhileTheJvmExits() {
		TestLogger late = new TestLogger(false);
		Loggers.useCustomLoggers((name) -> name.equals(NAME) ? late : new TestLogger());
		try {
			System.Logger logger = new LastingLogger(NAME, () -> true);
			logger.log(Level.WARNING, () -> "it's {0} late");
			logger.log(Level.ERROR, "failed", new IOException("full"));
			logger.log(Level.INFO, "{0} left", 2);
		}
		finally {
			Loggers.resetLoggerFactory();
		}
		assertThat(late.getErrContent()).contains("WARN] it's {0} late", "ERROR] failed: java.io.IOException: full");
		assertThat(late.getOutContent()).contains("INFO] 2 left");
	}

}
