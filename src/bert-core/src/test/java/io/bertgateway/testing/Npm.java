package io.bertgateway.testing;

import java.nio.file.Path;

/**
 * Runs npm in the JavaScript client's folder, with its development tools installed.
 */
public final class Npm {

	private static final Path FOLDER = Docs.root().resolve("src/bert-js");

	private Npm() {
	}

	/** Runs npm to a successful end and returns all that it printed. */
	public static synchronized String run(Object... arguments) {
		Peer.NODE.require();
		long installed = FOLDER.resolve("node_modules/.package-lock.json").toFile().lastModified();
		if (installed < FOLDER.resolve("package-lock.json").toFile().lastModified()) {
			Peer.run(Peer.NPM.command("ci").directory(FOLDER.toFile()));
		}
		return Peer.run(Peer.NPM.command(arguments).directory(FOLDER.toFile()));
	}

}
