package io.bertgateway.cli.print;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;

import io.bertgateway.cli.io.Terminal;
import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.BitStringTerm;
import io.bertgateway.core.ExportTerm;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.ImproperListTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.core.text.internal.ElixirLiterals;

/** Spells terms as Elixir's {@code inspect} does, and so that Elixir reads them back. */
final class ElixirDocs {

	private static final String PREFIX = "Elixir.";

	private static final Pattern WORD = Pattern.compile("[a-zA-Z_][\\w@]*+[?!]?");

	private static final Pattern FUNCTION = Pattern.compile("[a-z_]\\w*+[?!]?");

	private static final Pattern ALIAS = Pattern.compile("Elixir(\\.[A-Z]\\w*+)*+");

	private static final String ESCAPED = "\007\b\t\n\013\f\r\033";

	private static final String ESCAPES = "abtnvfre";

	private static final AtomTerm STRUCT = Term.atom("__struct__");

	private ElixirDocs() {
	}

	static Doc of(Term term) {
		return switch (term.kind()) {
			case INTEGER -> new Doc.Text(term.toString(), Color.NUMBER);
			case FLOAT -> new Doc.Text(Floats.text(term.asFloat().value()), Color.NUMBER);
			case ATOM -> new Doc.Text(atom(term.asAtom()), Color.ATOM);
			case BINARY -> binary(term.asBinary());
			case BIT_STRING -> bits(((BitStringTerm) term).toByteArray(), ((BitStringTerm) term).bitLength());
			case TUPLE -> new Doc.Group("{", term.asTuple().size(), (i) -> of(term.asTuple().get(i)), "}", false);
			case LIST -> list(term.asList());
			case IMPROPER_LIST -> improper((ImproperListTerm) term);
			case MAP -> map(term.asMap());
			case EXPORT -> capture((ExportTerm) term);
			case PID, PORT, REFERENCE, FUN, RECORD ->
				new Doc.Opaque(term.toString(200), ":erlang." + ErlangPrinter.externalCall(term));
		};
	}

	private static String atom(AtomTerm atom) {
		String name = atom.name();
		if (!hasLiteral(atom)) {
			return "String.to_atom(" + quoted(name) + ")";
		}
		if (ALIAS.matcher(name).matches()) {
			// An alias that starts with Elixir is not given the prefix.
			return (name.equals("Elixir") || (name + ".").startsWith(PREFIX + PREFIX)) ? name
					: name.substring(PREFIX.length());
		}
		return (name.equals("nil") || name.equals("true") || name.equals("false")) ? name : ":" + name(name, WORD);
	}

	/**
	 * Elixir's parser takes an atom of up to 255 bytes, though it may have 255
	 * characters.
	 */
	private static boolean hasLiteral(AtomTerm atom) {
		return atom.name().getBytes(StandardCharsets.UTF_8).length <= 255;
	}

	private static String name(String name, Pattern bare) {
		return bare.matcher(name).matches() ? name : quoted(name);
	}

	private static String quoted(String text) {
		StringBuilder quoted = new StringBuilder("\"");
		text.codePoints().forEach((character) -> {
			int escape = ESCAPED.indexOf(character);
			if (escape >= 0 || character == '"' || character == '\\') {
				quoted.append('\\').append((escape >= 0) ? ESCAPES.charAt(escape) : (char) character);
			}
			else if (Terminal.isVisible(character)) {
				quoted.appendCodePoint(character);
			}
			else {
				quoted.append(String.format(Locale.ROOT, (character > 0xFFFF) ? "\\u{%X}" : "\\u%04X", character));
			}
		});
		return quoted.append('"').toString().replace("#{", "\\#{");
	}

	private static boolean isPrintable(int character) {
		return !Character.isISOControl(character) || ESCAPED.indexOf(character) >= 0;
	}

	private static Doc binary(BinaryTerm binary) {
		byte[] bytes = binary.toByteArray();
		String text = Term.binary(bytes).textOrNull();
		return (text != null && text.chars().allMatch(ElixirDocs::isPrintable)) ? new Doc.Text(quoted(text), Color.TEXT)
				: bits(bytes, 8L * bytes.length);
	}

	private static Doc bits(byte[] bytes, long length) {
		return new Doc.Group("<<", bytes.length, (i) -> {
			int size = (int) Math.min(8, length - 8L * i);
			return new Doc.Text(
					(Byte.toUnsignedInt(bytes[i]) >> (8 - size)) + ((size < 8) ? "::size(" + size + ")" : ""),
					Color.NUMBER);
		}, ">>", true);
	}

	private static Doc list(ListTerm list) {
		if (!list.isEmpty() && list.isText() && list.text()
			.chars()
			.allMatch((character) -> (character >= ' ' && character < 0x7F) || "\t\n\r".indexOf(character) >= 0)) {
			return new Doc.Text("~c" + quoted(list.text()), Color.TEXT);
		}
		List<Term> elements = list.elements();
		if (elements.stream()
			.allMatch((element) -> element instanceof TupleTerm pair && pair.size() == 2 && isKeyword(pair.get(0)))) {
			return new Doc.Group("[", list.size(),
					(i) -> keyword(list.get(i).asTuple().get(0), list.get(i).asTuple().get(1)), "]", false);
		}
		return new Doc.Group("[", list.size(), (i) -> of(list.get(i)), "]", elements.stream()
			.allMatch((element) -> element instanceof IntegerTerm || element instanceof FloatTerm));
	}

	private static Doc improper(ImproperListTerm list) {
		List<Term> elements = list.elements();
		return new Doc.Group("[", elements.size(), (i) -> (i < elements.size() - 1) ? of(elements.get(i))
				: new Doc.Pair(of(elements.get(i)), " | ", of(list.tail())), "]", false);
	}

	private static boolean isKeyword(Term key) {
		return key instanceof AtomTerm atom && !atom.name().startsWith(PREFIX) && hasLiteral(atom);
	}

	private static Doc keyword(Term key, Term value) {
		return new Doc.Pair(new Doc.Text(name(key.asAtom().name(), WORD) + ":", Color.ATOM), " ", of(value));
	}

	private static Doc map(MapTerm map) {
		if (!IntStream.range(0, map.size()).mapToObj(map::keyAt).allMatch(ElixirDocs::isKeyword)) {
			return new Doc.Group("%{", map.size(), (i) -> new Doc.Pair(of(map.keyAt(i)), " => ", of(map.valueAt(i))),
					"}", false);
		}
		if (map.get(STRUCT) instanceof AtomTerm module && ALIAS.matcher(module.name()).matches()
				&& ElixirLiterals.impliedKeys(module).stream().allMatch((key) -> map.get(key) != null)) {
			return struct(module, map);
		}
		return keywords("%{", map);
	}

	private static Doc keywords(String open, MapTerm map) {
		return new Doc.Group(open, map.size(), (i) -> keyword(map.keyAt(i), map.valueAt(i)), "}", false);
	}

	private static Doc struct(AtomTerm module, MapTerm map) {
		if (module.isAtom("Elixir.MapSet") && map.size() == 2 && map.get(Term.atom("map")) instanceof MapTerm members
				&& IntStream.range(0, members.size()).mapToObj(members::valueAt).allMatch(Term.list()::equals)) {
			return new Doc.Group("MapSet.new([", members.size(), (i) -> of(members.keyAt(i)), "])", false);
		}
		String shortForm = shortForm(module, map);
		if (shortForm != null) {
			return new Doc.Text(shortForm, Color.TEXT);
		}
		Map<Term, Term> fields = map.toMap();
		fields.remove(STRUCT);
		return keywords("%" + atom(module) + "{", Term.map(fields));
	}

	/**
	 * Returns the sigil or range that reads back as exactly this struct, if there is one.
	 */
	private static @Nullable String shortForm(AtomTerm module, MapTerm map) {
		try {
			String text = switch (module.name()) {
				case "Elixir.Date" -> "~D[" + date(map) + "]";
				case "Elixir.Time" -> "~T[" + time(map) + "]";
				case "Elixir.NaiveDateTime" -> "~N[" + date(map) + " " + time(map) + "]";
				case "Elixir.DateTime" -> "~U[" + date(map) + " " + time(map) + "Z]";
				case "Elixir.Range" -> range(number(map, "first"), number(map, "last"), number(map, "step"));
				default -> null;
			};
			return (text != null && ElixirLiterals.of(text, TermSyntaxException::new, 1).only().equals(map)) ? text
					: null;
		}
		catch (TermException ex) {
			return null;
		}
	}

	private static String range(long first, long last, long step) {
		return first + ".." + last + ((step == 1 && first <= last) ? "" : "//" + step);
	}

	private static String date(MapTerm map) {
		long year = number(map, "year");
		return String.format(Locale.ROOT, (year < 0) ? "%05d-%02d-%02d" : "%04d-%02d-%02d", year, number(map, "month"),
				number(map, "day"));
	}

	private static String time(MapTerm map) {
		String time = String.format(Locale.ROOT, "%02d:%02d:%02d", number(map, "hour"), number(map, "minute"),
				number(map, "second"));
		if (map.get(Term.atom("microsecond")) instanceof TupleTerm fraction && fraction.size() == 2) {
			long digits = fraction.get(1).asInteger().longValue();
			String all = String.format(Locale.ROOT, ".%06d", fraction.get(0).asInteger().longValue());
			return time + ((digits > 0 && digits <= 6) ? all.substring(0, (int) digits + 1) : "");
		}
		return time;
	}

	private static long number(MapTerm map, String field) {
		return Objects.requireNonNullElse(map.get(Term.atom(field)), map).asInteger().longValue();
	}

	private static Doc capture(ExportTerm export) {
		return new Doc.Text(
				"&" + atom(export.module()) + "." + name(export.function().name(), FUNCTION) + "/" + export.arity(),
				Color.ATOM);
	}

}
