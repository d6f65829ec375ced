package io.bertgateway.testing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The {@code keytool} of the JDK that runs the tests. */
public final class Keytool {

	private Keytool() {
	}

	/** Adds a key pair to a store, which is made if it is missing. */
	public static void generate(Path store, String password, String... options) {
		List<String> command = new ArrayList<>(List.of(
				Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-J-XX:TieredStopAtLevel=1",
				"-J-XX:+UseSerialGC", "-genkeypair", "-keystore", store.toString(), "-storepass", password));
		command.addAll(List.of(options));
		Peer.run(new ProcessBuilder(command));
	}

}
