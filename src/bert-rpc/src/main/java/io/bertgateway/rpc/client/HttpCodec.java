package io.bertgateway.rpc.client;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.MessageToMessageDecoder;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.peer.Framing;
import io.bertgateway.rpc.internal.peer.Incoming;
import io.bertgateway.rpc.internal.peer.MessageBoundary;
import io.bertgateway.rpc.internal.peer.MessageReader;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.internal.protocol.Requests;

/**
 * Posts each term and reads the answer from the response. An HTTP client library would
 * bring a pool and retries of its own, and hide whether a request was sent.
 */
final class HttpCodec extends MessageToMessageDecoder<HttpObject> implements Framing {

	private static final String BERT = "application/x-bert";

	private static final String ERLANG = "application/x-erlang-binary";

	private final Address address;

	private final ClientSettings settings;

	private final HttpHeaders headers = new DefaultHttpHeaders();

	/** The propagation headers of the next request. */
	private Map<String, String> trace = Map.of();

	/** The response whose content is arriving, unless it is an interim one. */
	private @Nullable HttpResponse response;

	private boolean reading;

	private boolean keepAlive;

	HttpCodec(Address address, ClientSettings settings, @Nullable Term token) {
		super(HttpObject.class);
		this.address = address;
		this.settings = settings;
		String mediaType = settings.dialect().nullTerm().equals(Dialect.BERT.nullTerm()) ? BERT : ERLANG;
		mediaType += settings.dialect().name().equals("elixir") ? ";dialect=elixir" : "";
		this.headers.set(HttpHeaderNames.HOST, address.authority())
			.set(HttpHeaderNames.CONTENT_TYPE, mediaType)
			.set(HttpHeaderNames.ACCEPT, mediaType);
		settings.headers().forEach(this.headers::set);
		if (token != null) {
			this.headers.set(HttpHeaderNames.AUTHORIZATION, authorization(token));
		}
	}

	private static String authorization(Term token) {
		if (token instanceof TupleTerm login && login.size() == 2) {
			String credentials = text(login.get(0)) + ":" + text(login.get(1));
			return "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(StandardCharsets.UTF_8));
		}
		String bearer = text(token);
		if (!bearer.matches("[!-~]+")) {
			throw new IllegalArgumentException("A token for HTTP must be printable ASCII without spaces");
		}
		return "Bearer " + bearer;
	}

	private static String text(Term term) {
		if (term instanceof AtomTerm atom) {
			return atom.name();
		}
		if (term instanceof BinaryTerm binary) {
			return new String(binary.toByteArray(), StandardCharsets.UTF_8);
		}
		throw new IllegalArgumentException("A token for HTTP must be a binary, an atom or {User, Password}");
	}

	@Override
	public @Nullable FullHttpRequest frame(@Nullable Term id, Request packet) {
		Map<String, String> trace = this.trace;
		this.trace = Map.of();
		if (packet instanceof Request.Trace next) {
			this.trace = next.headers();
			return null;
		}
		byte[] body = this.settings.writer().write(Requests.toTerm(packet));
		FullHttpRequest request = new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.POST, this.address.path(),
				Unpooled.wrappedBuffer(body));
		trace.forEach(request.headers()::set);
		request.headers().setAll(this.headers).setInt(HttpHeaderNames.CONTENT_LENGTH, body.length);
		this.keepAlive = false;
		return request;
	}

	@Override
	protected void decode(ChannelHandlerContext context, HttpObject part, List<Object> out) {
		if (part.decoderResult().isFailure()) {
			throw new DecoderException("The answer is not HTTP", part.decoderResult().cause());
		}
		if (part instanceof HttpResponse head) {
			this.response = (head.status().codeClass() != HttpStatusClass.INFORMATIONAL) ? head : null;
			this.reading = false;
		}
		HttpResponse response = this.response;
		if (response == null || !(part instanceof HttpContent content)) {
			return;
		}
		if (content.content().isReadable() && (this.reading || start(response, out))) {
			out.add(content.content().retain());
		}
		if (part instanceof LastHttpContent) {
			this.keepAlive = HttpUtil.isKeepAlive(response);
			out.add(this.reading ? new MessageBoundary.End()
					: Incoming.of(null, errorFor(this.address, response.status())));
		}
	}

	/** Starts a message, unless the content is of another type. */
	private boolean start(HttpResponse response, List<Object> out) {
		String mediaType = String.valueOf(HttpUtil.getMimeType(response));
		this.reading = BERT.equalsIgnoreCase(mediaType) || ERLANG.equalsIgnoreCase(mediaType);
		if (this.reading) {
			long length = HttpUtil.getContentLength(response, MessageBoundary.UNKNOWN_LENGTH);
			if (length > this.settings.maxMessageSize()) {
				throw this.settings.tooLong(length);
			}
			out.add(new MessageBoundary.Start(length, readerFor(response.status())));
		}
		return this.reading;
	}

	private MessageReader readerFor(HttpResponseStatus status) {
		return (bytes, length, allocation) -> {
			Incoming answer = Incoming.of(this.settings.reader().read(bytes, 0, length, allocation));
			return List.of((status.codeClass() == HttpStatusClass.SUCCESS || answer.error() != null) ? answer
					: Incoming.of(null, errorFor(this.address, status)));
		};
	}

	/** Returns the error for a response from something in front of the gateway. */
	static BertError errorFor(Address address, HttpResponseStatus status) {
		String detail = address + " answered HTTP " + HttpResponseStatus.valueOf(status.code()) + ", not BERT-RPC";
		return switch (status.code()) {
			case 401, 403, 413, 429 -> BertError.protocol(status.code(), detail);
			default -> BertError.proxy(502, detail);
		};
	}

	@Override
	public boolean isReusable() {
		return this.keepAlive;
	}

}
