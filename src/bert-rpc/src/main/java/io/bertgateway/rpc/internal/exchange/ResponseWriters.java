package io.bertgateway.rpc.internal.exchange;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;

/** The writers of a gateway, one for each dialect. Safe on any thread. */
public final class ResponseWriters {

	private final Map<Dialect, BertWriter> writers = new ConcurrentHashMap<>();

	private final Limits limits;

	public ResponseWriters(Limits limits) {
		this.limits = limits;
		// The first use loads the security providers from disk, which no event loop may
		// do.
		sha256();
	}

	Limits limits() {
		return this.limits;
	}

	BertWriter writerFor(Dialect dialect) {
		BertWriter writer = this.writers.get(dialect);
		return (writer != null) ? writer : this.writers.computeIfAbsent(dialect,
				(absent) -> BertWriter.builder().dialect(dialect).limits(this.limits).build());
	}

	static MessageDigest sha256() {
		try {
			return MessageDigest.getInstance("SHA-256");
		}
		catch (NoSuchAlgorithmException ex) {
			throw new IllegalStateException("Every Java has SHA-256", ex);
		}
	}

}
