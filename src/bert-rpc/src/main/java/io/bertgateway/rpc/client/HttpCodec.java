package io.bertgateway.rpc.client;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.MessageToMessageCodec;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.peer.ErrorReader;

/**
 * Posts each term and reads the answer from the response. An HTTP client library would
 * bring a pool and retries of its own, and hide whether a request was sent.
 */
final class HttpCodec extends MessageToMessageCodec<FullHttpResponse, Term> implements Wire {

	private static final String BERT = "application/x-bert";

	private static final String ERLANG = "application/x-erlang-binary";

	private final Address address;

	private final ClientSettings settings;

	private final HttpHeaders headers = new DefaultHttpHeaders();

	private boolean keepAlive;

	HttpCodec(Address address, ClientSettings settings, @Nullable Term token) {
		super(FullHttpResponse.class, Term.class);
		this.address = address;
		this.settings = settings;
		String mediaType = settings.dialect().nullTerm().equals(Dialect.BERT.nullTerm()) ? BERT : ERLANG;
		this.headers.set(HttpHeaderNames.HOST, address.authority())
			.set(HttpHeaderNames.CONTENT_TYPE, mediaType)
			.set(HttpHeaderNames.ACCEPT, mediaType);
		settings.headers().forEach(this.headers::set);
		if (token != null) {
			this.headers.set(HttpHeaderNames.AUTHORIZATION, authorization(token));
		}
	}

	/** Returns the handlers that come before this one. */
	static ChannelHandler[] framing(ClientSettings settings) {
		return new ChannelHandler[] { new HttpClientCodec(), new HttpObjectAggregator(settings.maxMessageSize()) };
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
	protected void encode(ChannelHandlerContext context, Term term, List<Object> out) {
		byte[] body = this.settings.writer().write(term);
		FullHttpRequest request = new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.POST, this.address.path(),
				Unpooled.wrappedBuffer(body));
		request.headers().set(this.headers).setInt(HttpHeaderNames.CONTENT_LENGTH, body.length);
		out.add(request);
	}

	@Override
	protected void decode(ChannelHandlerContext context, FullHttpResponse response, List<Object> out) {
		if (response.decoderResult().isFailure()) {
			throw new DecoderException("The answer is not HTTP", response.decoderResult().cause());
		}
		if (response.status().codeClass() == HttpStatusClass.INFORMATIONAL) {
			return;
		}
		this.keepAlive = HttpUtil.isKeepAlive(response);
		String mediaType = String.valueOf(HttpUtil.getMimeType(response));
		if (response.content().isReadable()
				&& (BERT.equalsIgnoreCase(mediaType) || ERLANG.equalsIgnoreCase(mediaType))) {
			Term answer = this.settings.reader().read(ByteBufUtil.getBytes(response.content()));
			if (response.status().codeClass() == HttpStatusClass.SUCCESS || ErrorReader.read(answer) != null) {
				out.add(answer);
				return;
			}
		}
		out.add(errorFor(this.address, response.status()).toTerm());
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
