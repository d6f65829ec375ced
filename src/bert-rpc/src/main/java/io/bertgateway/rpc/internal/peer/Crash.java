package io.bertgateway.rpc.internal.peer;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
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

	private static final int ERROR_FIELDS = 5;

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

	/** Marks the exception if the node's answer was made by {@link #answer}. */
	public static BertRpcException attach(BertRpcException exception, Term answer) {
		TupleTerm fields = answer.asTuple().get(1).asTuple();
		if (fields.size() > ERROR_FIELDS) {
			exception.addSuppressed(new Crash(fields.get(ERROR_FIELDS).asBinary().text(),
					fields.get(ERROR_FIELDS + 1).asBinary().text()));
		}
		return exception;
	}

	/**
	 * Returns an error answer that carries this crash to the client, in further fields.
	 */
	public TupleTerm answer(BertError error) {
		List<Term> fields = new ArrayList<>(error.toTerm().asTuple().get(1).asTuple().elements());
		fields.add(Term.binary(this.summary.getBytes(StandardCharsets.UTF_8)));
		fields.add(Term.binary(String.valueOf(getMessage()).getBytes(StandardCharsets.UTF_8)));
		return Term.tuple(Term.atom("error"), Term.tuple(fields));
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
