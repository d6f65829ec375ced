package io.bertgateway.rpc.client;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.SynchronousSink;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.protocol.Request;

/**
 * A function to invoke, with its arguments and whatever else concerns this one request.
 * Immutable: each option returns a changed copy.
 */
public final class BertRequest {

	private static final int CHUNK_SIZE = 64 * 1024;

	private final AtomTerm module;

	private final AtomTerm function;

	private final List<Term> arguments;

	private final List<Request.Info> infoPackets;

	private final @Nullable Publisher<ByteBuffer> body;

	private final @Nullable Duration timeout;

	private final boolean idempotent;

	private BertRequest(AtomTerm module, AtomTerm function, List<Term> arguments, List<Request.Info> infoPackets,
			@Nullable Publisher<ByteBuffer> body, @Nullable Duration timeout, boolean idempotent) {
		this.module = module;
		this.function = function;
		this.arguments = arguments;
		this.infoPackets = infoPackets;
		this.body = body;
		this.timeout = timeout;
		this.idempotent = idempotent;
	}

	/** Returns a request for {@code module:function(arguments...)}. */
	public static BertRequest of(String module, String function, Term... arguments) {
		return of(module, function, List.of(arguments));
	}

	/** Returns a request for {@code module:function(arguments...)}. */
	public static BertRequest of(String module, String function, List<Term> arguments) {
		return new BertRequest(Term.atom(module), Term.atom(function), List.copyOf(arguments), List.of(), null, null,
				false);
	}

	/** Replaces the client's call timeout for this request. */
	public BertRequest timeout(Duration timeout) {
		return new BertRequest(this.module, this.function, this.arguments, this.infoPackets, this.body,
				ClientSettings.positive("timeout", timeout), this.idempotent);
	}

	/**
	 * Declares that running this request twice does no harm, so that the client may send
	 * it again when a connection is lost before the answer. A request with a body is
	 * never sent again.
	 */
	public BertRequest idempotent() {
		return new BertRequest(this.module, this.function, this.arguments, this.infoPackets, this.body, this.timeout,
				true);
	}

	/**
	 * Sends {@code {info, Command, Options}} before the request, such as a callback or
	 * Ernie's priority.
	 */
	public BertRequest info(String command, Term... options) {
		return info(Request.OtherInfo.of(command, List.of(options)));
	}

	BertRequest info(Request.Info packet) {
		List<Request.Info> packets = new ArrayList<>(this.infoPackets);
		packets.add(packet);
		return new BertRequest(this.module, this.function, this.arguments, List.copyOf(packets), this.body,
				this.timeout, this.idempotent);
	}

	/**
	 * Sends a byte stream after the request, as fast as the server takes it. A buffer
	 * must not change once it is published. If the publisher fails, so does the call, and
	 * the server sees a broken stream. Needs TCP or TLS.
	 */
	public BertRequest body(Publisher<ByteBuffer> body) {
		return new BertRequest(this.module, this.function, this.arguments, this.infoPackets, body, this.timeout,
				this.idempotent);
	}

	/**
	 * Sends a byte stream after the request, which the client opens, reads off the event
	 * loop and closes: {@code body(() -> Files.newInputStream(file))}.
	 */
	public BertRequest body(Callable<? extends InputStream> source) {
		return body(Flux.<ByteBuffer, InputStream>generate(source::call, BertRequest::readChunk, BertRequest::close)
			.subscribeOn(Schedulers.boundedElastic()));
	}

	private static InputStream readChunk(InputStream input, SynchronousSink<ByteBuffer> sink) {
		try {
			byte[] chunk = new byte[CHUNK_SIZE];
			int length = input.read(chunk);
			if (length < 0) {
				sink.complete();
			}
			else {
				sink.next(ByteBuffer.wrap(chunk, 0, length));
			}
		}
		catch (IOException ex) {
			sink.error(ex);
		}
		return input;
	}

	private static void close(InputStream input) {
		try {
			input.close();
		}
		catch (IOException ex) {
			throw Exceptions.propagate(ex);
		}
	}

	String module() {
		return this.module.name();
	}

	String function() {
		return this.function.name();
	}

	Request.Call toCall() {
		return new Request.Call(this.module, this.function, this.arguments);
	}

	Request.Cast toCast() {
		return new Request.Cast(this.module, this.function, this.arguments);
	}

	Request.Subscribe toSubscription(long credit) {
		return new Request.Subscribe(this.module, this.function, this.arguments, credit);
	}

	List<Request.Info> infoPackets() {
		return this.infoPackets;
	}

	@Nullable Publisher<ByteBuffer> bodyOrNull() {
		return this.body;
	}

	Duration timeoutOr(Duration fallback) {
		return (this.timeout != null) ? this.timeout : fallback;
	}

	boolean isIdempotent() {
		return this.idempotent;
	}

	/**
	 * Returns {@code module:function/arity}. The arguments are left out: they may be
	 * secret.
	 */
	@Override
	public String toString() {
		return this.module + ":" + this.function + "/" + this.arguments.size();
	}

}
