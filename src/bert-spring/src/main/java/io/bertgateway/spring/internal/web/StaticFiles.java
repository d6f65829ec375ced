package io.bertgateway.spring.internal.web;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;

import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpHeaders;
import org.springframework.util.DigestUtils;
import org.springframework.util.StringUtils;

/**
 * The files of the JavaScript client and the console, for any web framework. They are
 * read and compressed once, so a request's path is only ever a key into a table. Modules
 * import each other under a hash of them all, so that browsers can keep them for good and
 * never mix two versions.
 */
final class StaticFiles {

	private static final String FOLDER = "classpath:io/bertgateway/spring/console/js/";

	private static final String CONSOLE = "console/";

	private static final String CONTENT_SECURITY_POLICY = String.join("; ", "default-src 'none'", "script-src 'self'",
			"style-src 'self'", "img-src 'self'", "connect-src 'self'", "base-uri 'none'", "form-action 'none'",
			"frame-ancestors 'none'", "require-trusted-types-for 'script'");

	private static final Map<String, String> MEDIA_TYPES = Map.of("js", "text/javascript", "css", "text/css", "html",
			"text/html", "svg", "image/svg+xml");

	private static final Pattern IMPORT = Pattern.compile("((?:from |import[ (])'\\.\\.?/[\\w/-]+\\.js)'");

	private static final Pattern GZIP = Pattern.compile("(?i)(^|,)\\s*gzip\\s*(,|$|;\\s*q=(1|0\\.0*[1-9]))");

	private static final CacheControl FOR_GOOD = CacheControl.maxAge(Duration.ofDays(365)).cachePublic().immutable();

	private static final CacheControl BRIEFLY = CacheControl.maxAge(Duration.ofMinutes(10)).cachePublic();

	private final Map<String, File> files = new HashMap<>();

	private final String versionQuery;

	StaticFiles(boolean withConsole) {
		Map<String, String> sources = read("", "*.js");
		if (withConsole) {
			sources.putAll(read(CONSOLE, "*.*"));
		}
		this.versionQuery = "v=" + hashOf(sources.toString());
		sources.forEach(this::add);
	}

	/**
	 * Returns the answer to a GET, or null if there is no such file.
	 * @param query the query as it was sent
	 * @param acceptEncoding the values of the header of that name
	 */
	@Nullable Answer find(String path, @Nullable String query, List<String> acceptEncoding) {
		File file = this.files.get(path + "?" + query);
		if (file == null) {
			file = this.files.get(path);
		}
		if (file == null) {
			return null;
		}
		boolean compressed = acceptEncoding.stream().anyMatch((codings) -> GZIP.matcher(codings).find());
		return compressed ? file.compressed() : file.plain();
	}

	private void add(String name, String source) {
		// The page's links are relative, so it has one address.
		String path = name.equals(CONSOLE + "index.html") ? "/bert/console" : "/bert/" + name;
		String content = source;
		if (name.endsWith(".js")) {
			content = IMPORT.matcher(source).replaceAll("$1?" + this.versionQuery + "'");
			this.files.put(path + "?" + this.versionQuery, fileOf(name, content, FOR_GOOD));
		}
		if (name.startsWith(CONSOLE)) {
			this.files.put(path, fileOf(name, content, CacheControl.noCache()));
		}
		else {
			// A module with two addresses would have each of its classes twice.
			String alias = "export * from './" + name + "?" + this.versionQuery + "';\n";
			this.files.put(path, fileOf(name, name.equals("bert.js") ? content : alias, BRIEFLY));
		}
	}

	private static File fileOf(String name, String content, CacheControl caching) {
		HttpHeaders headers = new HttpHeaders();
		headers.set(HttpHeaders.CONTENT_TYPE, mediaTypeOf(name) + ";charset=UTF-8");
		headers.setETag("W/\"" + hashOf(content) + "\"");
		headers.setCacheControl(caching);
		headers.setVary(List.of(HttpHeaders.ACCEPT_ENCODING));
		headers.set("X-Content-Type-Options", "nosniff");
		if (name.startsWith(CONSOLE)) {
			headers.set("Content-Security-Policy", CONTENT_SECURITY_POLICY);
			headers.set("Referrer-Policy", "no-referrer");
		}
		else {
			// The client holds no secret, and pages of other origins import it.
			headers.setAccessControlAllowOrigin("*");
		}
		HttpHeaders encoded = new HttpHeaders();
		headers.forEach(encoded::put);
		encoded.set(HttpHeaders.CONTENT_ENCODING, "gzip");
		byte[] bytes = content.getBytes(StandardCharsets.UTF_8);
		return new File(new Answer(headers, bytes), new Answer(encoded, gzip(bytes)));
	}

	private static Map<String, String> read(String folder, String pattern) {
		Map<String, String> sources = new TreeMap<>();
		try {
			for (Resource file : new PathMatchingResourcePatternResolver(StaticFiles.class.getClassLoader())
				.getResources(FOLDER + folder + pattern)) {
				String name = folder + file.getFilename();
				if (mediaTypeOf(name) != null) {
					sources.put(name, file.getContentAsString(StandardCharsets.UTF_8));
				}
			}
		}
		catch (IOException ex) {
			throw new UncheckedIOException("Cannot read the JavaScript files in " + FOLDER + folder, ex);
		}
		return sources;
	}

	private static @Nullable String mediaTypeOf(String name) {
		return MEDIA_TYPES.get(String.valueOf(StringUtils.getFilenameExtension(name)));
	}

	private static String hashOf(String text) {
		return DigestUtils.md5DigestAsHex(text.getBytes(StandardCharsets.UTF_8)).substring(0, 16);
	}

	private static byte[] gzip(byte[] bytes) {
		ByteArrayOutputStream compressed = new ByteArrayOutputStream();
		try (GZIPOutputStream output = new GZIPOutputStream(compressed)) {
			output.write(bytes);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		return compressed.toByteArray();
	}

	/** The headers and the body of a response. Neither may be changed. */
	@SuppressWarnings("ArrayRecordComponent") // It is never compared.
	record Answer(HttpHeaders headers, byte[] body) {
	}

	private record File(Answer plain, Answer compressed) {
	}

}
