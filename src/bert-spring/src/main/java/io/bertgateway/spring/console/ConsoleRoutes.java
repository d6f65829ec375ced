package io.bertgateway.spring.console;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.util.DigestUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.reactive.function.server.HandlerFunction;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

import io.bertgateway.spring.web.BertRoutes;

/**
 * The routes of {@code /bert/bert.js} and {@code /bert/console}. Their files are read
 * once, so a request's path is only ever a key into a table.
 */
public final class ConsoleRoutes implements BertRoutes {

	private static final String FOLDER = "classpath:io/bertgateway/spring/console/js/";

	private static final String CONTENT_SECURITY_POLICY = String.join("; ", "default-src 'none'", "script-src 'self'",
			"style-src 'self'", "img-src 'self'", "connect-src 'self'", "base-uri 'none'", "form-action 'none'",
			"frame-ancestors 'none'", "require-trusted-types-for 'script'");

	private static final Map<String, MediaType> MEDIA_TYPES = Map.of("js", utf8("text/javascript"), "css",
			utf8("text/css"), "html", utf8("text/html"), "svg", utf8("image/svg+xml"));

	private final Map<String, HandlerFunction<ServerResponse>> handlers = new HashMap<>();

	private ConsoleRoutes() {
		// The client holds no secret, and a page of another origin needs this to import
		// it.
		addFiles("", "*.js", (headers) -> headers.setAccessControlAllowOrigin("*"));
	}

	/** Returns the routes of the JavaScript client alone. */
	public static ConsoleRoutes clientOnly() {
		return new ConsoleRoutes();
	}

	/** Returns the routes of the JavaScript client and the console. */
	public static ConsoleRoutes withConsole() {
		ConsoleRoutes routes = new ConsoleRoutes();
		routes.addFiles("console/", "*.*", (headers) -> {
			headers.set("Content-Security-Policy", CONTENT_SECURITY_POLICY);
			headers.set("Referrer-Policy", "no-referrer");
		});
		// The page's links are relative, so it has one address.
		routes.handlers.put("/bert/console",
				Objects.requireNonNull(routes.handlers.remove("/bert/console/index.html")));
		routes.handlers.put("/bert/console/",
				(request) -> ServerResponse.temporaryRedirect(URI.create("../console")).build());
		return routes;
	}

	@Override
	public RouterFunction<ServerResponse> routes() {
		return (request) -> {
			boolean reads = HttpMethod.GET.equals(request.method()) || HttpMethod.HEAD.equals(request.method());
			return Mono
				.justOrEmpty(reads ? this.handlers.get(request.requestPath().pathWithinApplication().value()) : null);
		};
	}

	private void addFiles(String folder, String pattern, Consumer<HttpHeaders> headers) {
		try {
			for (Resource file : new PathMatchingResourcePatternResolver(getClass().getClassLoader())
				.getResources(FOLDER + folder + pattern)) {
				MediaType type = MEDIA_TYPES.get(String.valueOf(StringUtils.getFilenameExtension(file.getFilename())));
				if (type != null) {
					this.handlers.put("/bert/" + folder + file.getFilename(),
							serve(file.getContentAsByteArray(), type, headers));
				}
			}
		}
		catch (IOException ex) {
			throw new UncheckedIOException("Cannot read the JavaScript files in " + FOLDER + folder, ex);
		}
	}

	private static HandlerFunction<ServerResponse> serve(byte[] content, MediaType type,
			Consumer<HttpHeaders> headers) {
		String tag = DigestUtils.md5DigestAsHex(content);
		// Browsers must ask each time, or they could mix the modules of two versions.
		return (request) -> ServerResponse.ok()
			.contentType(type)
			.eTag(tag)
			.cacheControl(CacheControl.noCache())
			.header("X-Content-Type-Options", "nosniff")
			.headers(headers)
			.bodyValue(content);
	}

	private static MediaType utf8(String type) {
		return new MediaType(MediaType.parseMediaType(type), StandardCharsets.UTF_8);
	}

}
