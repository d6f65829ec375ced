package io.bertgateway.rpc.internal.dispatch;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionException;

import reactor.core.Exceptions;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.client.BertConnectionException;
import io.bertgateway.rpc.client.BertTimeoutException;
import io.bertgateway.rpc.internal.peer.Crash;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.module.ErrorDetail;
import io.bertgateway.rpc.module.ExceptionMapper;

/** Turns whatever a function or an interceptor failed with into an error. */
final class ErrorMapping {

	private static final int UNEXPECTED = 601;

	private static final int MAX_DETAIL_LENGTH = 16 * 1024;

	private final List<ExceptionMapper> mappers;

	private final ErrorDetail detail;

	private final boolean ernieWording;

	private final FailureLog log;

	ErrorMapping(List<ExceptionMapper> mappers, ErrorDetail detail, boolean ernieWording, FailureLog log) {
		this.mappers = mappers;
		this.detail = detail;
		this.ernieWording = ernieWording;
		this.log = log;
	}

	/**
	 * Reactor rethrows a JVM's errors instead of signalling them, so they travel wrapped.
	 */
	static Throwable signallable(Throwable failure) {
		return Exceptions.isFatal(failure) ? new CompletionException(failure) : failure;
	}

	static Throwable unwrap(Throwable failure) {
		Throwable exception = Exceptions.unwrap(failure);
		while (exception instanceof CompletionException && exception.getCause() != null) {
			exception = exception.getCause();
		}
		return exception;
	}

	/**
	 * Returns the error for an unwrapped exception.
	 * @param unheard whether no caller will see it, as with an accepted cast
	 */
	BertError map(Throwable exception, Call call, boolean unheard) {
		if (isOwnClientsFailure(exception)) {
			String detail = call.describe() + " could not use a server that it depends on (log id "
					+ this.log.add(call, call.describe(), exception) + ")";
			return (exception instanceof BertTimeoutException) ? BertError.server(504, detail)
					: BertError.proxy(502, detail);
		}
		if (exception instanceof BertRpcException chosen) {
			Crash crash = Crash.of(chosen);
			if (crash != null) {
				return crash.shown(chosen.error(), this.detail, this.log.add(call, call.describe(), crash));
			}
			if (unheard) {
				this.log.add(call, "The cast " + call.describe(), chosen);
			}
			// The stack of a worker or a node is as private as the gateway's own.
			BertError error = chosen.error();
			return (error.backtrace().isEmpty() || this.detail == ErrorDetail.BACKTRACE)
					&& (this.detail != ErrorDetail.NONE || !isForeignException(error)) ? error
							: withoutInsides(error, chosen, call);
		}
		for (ExceptionMapper mapper : this.mappers) {
			try {
				BertError error = mapper.map(exception, call);
				if (error != null) {
					if (unheard) {
						this.log.add(call, "The cast " + call.describe(), exception);
					}
					return error;
				}
			}
			catch (RuntimeException ex) {
				this.log.add(call, "The exception handler of " + call.describe(), ex);
			}
		}
		return unexpected(exception, this.log.add(call, call.describe(), exception));
	}

	ErrorDetail detail() {
		return this.detail;
	}

	/** Ernie puts quotes around names that it has printed as Erlang does. */
	BertError worded(BertError error, Call call) {
		if (!this.ernieWording) {
			return error;
		}
		Request.Invocation request = call.request();
		if (error.is(BertError.SERVER, 1)) {
			return BertError.server(1, "No such module '" + request.module() + "'");
		}
		return error.is(BertError.SERVER, 2)
				? BertError.server(2, "No such function '" + request.module() + ":" + request.function() + "'") : error;
	}

	/**
	 * Such a failure names an address, and its 401 would tell the caller that the
	 * function has not run.
	 */
	private static boolean isOwnClientsFailure(Throwable exception) {
		return exception instanceof BertRpcException && (exception instanceof BertConnectionException
				|| Arrays.stream(exception.getSuppressed()).anyMatch(BertConnectionException.class::isInstance));
	}

	private BertError unexpected(Throwable exception, String logId) {
		String className = exception.getClass().getName();
		if (this.detail == ErrorDetail.NONE
				|| (this.detail == ErrorDetail.MESSAGE && DataAccessFailures.isBehind(exception))) {
			return BertError.user(UNEXPECTED, className, "The function failed (log id " + logId + ")");
		}
		String message = Objects.requireNonNullElse(exception.getMessage(), "");
		return new BertError(BertError.USER, UNEXPECTED, className,
				message.substring(0, Math.min(message.length(), MAX_DETAIL_LENGTH)),
				(this.detail == ErrorDetail.BACKTRACE) ? FailureLog.frames(exception) : List.of());
	}

	/** Workers report an exception with the code 0, and nodes and gateways with 601. */
	private static boolean isForeignException(BertError error) {
		return error.is(BertError.USER, UNEXPECTED) || error.is(BertError.USER, 0);
	}

	private BertError withoutInsides(BertError error, Throwable exception, Call call) {
		String detail = (this.detail == ErrorDetail.NONE && isForeignException(error))
				? "The function failed (log id " + this.log.add(call, call.describe(), exception) + ")"
				: error.detail();
		return new BertError(error.type(), error.code(), error.className(), detail, List.of());
	}

}
