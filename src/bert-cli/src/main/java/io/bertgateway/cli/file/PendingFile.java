package io.bertgateway.cli.file;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** A file that appears under its name only once it is whole. */
final class PendingFile implements Closeable {

	private final Path target;

	private final Path draft;

	private final OutputStream out;

	PendingFile(Path target) throws IOException {
		this.target = target;
		this.draft = target.resolveSibling(".bert-" + UUID.randomUUID() + ".tmp");
		this.out = new BufferedOutputStream(Files.newOutputStream(this.draft, StandardOpenOption.CREATE_NEW));
		// For Ctrl-C, which skips close().
		this.draft.toFile().deleteOnExit();
		if (Files.isRegularFile(target) && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
			Files.setPosixFilePermissions(this.draft, Files.getPosixFilePermissions(target));
		}
	}

	OutputStream out() {
		return this.out;
	}

	void commit() throws IOException {
		this.out.close();
		Files.move(this.draft, this.target, StandardCopyOption.ATOMIC_MOVE);
	}

	@Override
	public void close() throws IOException {
		try {
			this.out.close();
		}
		finally {
			Files.deleteIfExists(this.draft);
		}
	}

}
