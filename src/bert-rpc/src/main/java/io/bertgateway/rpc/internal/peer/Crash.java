package io.bertgateway.rpc.internal.peer;

import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.module.ErrorDetail;

/**
 * Marks an exception as the crash of a function on a node. Its error quotes the node's
 * data, which the holder of the cookie may see and a gateway's callers may not. The
 * message is the whole crash, for the log.
 */
public final class Crash extends RuntimeException {

	/** The most characters of a crash that are logged. */
	public static final int MAX_LENGTH = 32 * 1024;

	private static final long serialVersionUID = 1L;

	private final String summary;

	/** Creates a crash whose summary has no arguments, state or stack. */
	public Crash(String summary, String whole) {
		super(whole, null, false, false);
		this.summary = summary;
	}

	/** Returns the crash that an exception stands for, if any. */
	public static @Nullable Crash of(Throwable exception) {
		for (Throwable mark : exception.getSuppressed()) {
			if (mark instanceof Crash crash) {
				return crash;
			}
		}
		return null;
	}

	/** Returns what a gateway's caller gets in place of the node's error. */
	public BertError shown(BertError error, ErrorDetail detail, String logId) {
		String reason = switch (detail) {
			case NONE -> "The function failed";
			case MESSAGE -> this.summary;
			case BACKTRACE -> error.detail();
		};
		return new BertError(error.type(), error.code(), error.className(), reason + " (log id " + logId + ")",
				(detail == ErrorDetail.BACKTRACE) ? error.backtrace() : List.of());
	}

}
