package io.bertgateway.jackson;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.exc.StreamWriteException;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Term;

/** Elixir's {@code URI}, as its {@code parse/1} and {@code to_string/1} have it. */
final class Uris {

	private static final AtomTerm MODULE = Term.atom("Elixir.URI");

	private static final int MAX_SHOWN = 80;

	/** Elixir fills these in when it parses, and leaves them out when it prints. */
	private static final Map<String, Integer> DEFAULT_PORTS = Map.of("ftp", 21, "sftp", 22, "tftp", 69, "http", 80,
			"https", 443, "ldap", 389, "ws", 80, "wss", 443);

	// java.net.URI does not split an opaque URI, nor a host with an underscore.
	private static final Pattern PARTS = Pattern.compile("(?:(?<scheme>[^:/?#]+):)?"
			+ "(?://(?<authority>(?:(?<userinfo>[^/?#]*)@)?(?:\\[(?<address>[^\\]]*)]|(?<host>[^/?#]*?))"
			+ "(?::(?<port>\\d{0,9}))?)(?=[/?#]|$))?(?<path>[^?#]+)?(?:\\?(?<query>[^#]*))?(?:#(?<fragment>.*))?");

	private Uris() {
	}

	/** Returns the text of a struct, or of any form of text; else null. */
	static @Nullable String text(Term term) {
		Struct uri = Struct.of(MODULE, term);
		try {
			return (uri != null) ? new URI(text(uri)).toString() : Texts.of(term);
		}
		catch (URISyntaxException ex) {
			// Elixir parses what Java refuses, and the struct would not show the fault.
			throw BertBindingException.expectedButFound("a valid URI",
					Term.binary(ex.getInput()).toString(MAX_SHOWN) + " (" + ex.getReason() + ")");
		}
		catch (IllegalArgumentException ex) {
			throw BertBindingException.expected("a valid URI", term);
		}
	}

	private static String text(Struct uri) {
		String scheme = uri.text("scheme");
		String host = uri.text("host");
		String path = Objects.requireNonNullElse(uri.text("path"), "");
		String authority = uri.text("authority");
		if (host != null) {
			if (!path.isEmpty() && !path.startsWith("/")) {
				throw new IllegalArgumentException("The path would become a part of the host");
			}
			boolean implied = Constants.mayBeNull(uri.get("port"))
					|| (scheme != null && Objects.equals(DEFAULT_PORTS.get(scheme), uri.integer("port")));
			authority = between("", uri.text("userinfo"), "@") + (host.contains(":") ? "[" + host + "]" : host)
					+ (implied ? "" : ":" + uri.integer("port"));
		}
		return between("", scheme, ":") + between("//", authority, "") + path + between("?", uri.text("query"), "")
				+ between("#", uri.text("fragment"), "");
	}

	private static String between(String before, @Nullable String part, String after) {
		return (part != null) ? before + part + after : "";
	}

	static Term toStruct(URI uri) {
		Matcher parts = PARTS.matcher(uri.toString());
		if (!parts.matches()) {
			throw new StreamWriteException(null, "Cannot split a URI into its parts");
		}
		Map<String, Term> fields = new HashMap<>();
		for (String name : List.of("authority", "userinfo", "path", "query", "fragment")) {
			fields.put(name, orNil(parts.group(name)));
		}
		String scheme = (uri.getScheme() != null) ? uri.getScheme().toLowerCase(Locale.ROOT) : null;
		String digits = parts.group("port");
		Integer port = (scheme != null) ? DEFAULT_PORTS.get(scheme) : null;
		if (digits != null && !digits.isEmpty()) {
			port = Integer.valueOf(digits);
		}
		fields.put("scheme", orNil(scheme));
		fields.put("host", orNil(parts.group((parts.group("address") != null) ? "address" : "host")));
		fields.put("port", (port != null) ? Term.integer(port) : AtomTerm.NIL);
		return Struct.write(MODULE, fields);
	}

	private static Term orNil(@Nullable String part) {
		return (part != null) ? Term.binary(part) : AtomTerm.NIL;
	}

}
