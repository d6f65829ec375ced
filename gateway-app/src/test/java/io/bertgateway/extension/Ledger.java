package io.bertgateway.extension;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

import org.springframework.beans.factory.annotation.Value;

import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

/**
 * A module from outside the gateway's packages, which writes down each call that it runs.
 */
@BertModule("Ledger")
class Ledger {

	private final Path file;

	Ledger(@Value("${ledger.file}") String file) {
		this.file = Path.of(file);
	}

	/** Takes a while, so that calls are in flight whenever a replica stops. */
	@BertFunction
	long write(long id) throws IOException, InterruptedException {
		Files.writeString(this.file, id + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
		Thread.sleep(50);
		return id;
	}

	@BertFunction(blocking = false)
	long process() {
		return ProcessHandle.current().pid();
	}

}
