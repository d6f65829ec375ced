package io.bertgateway.core;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Prints a term as one line of Erlang text, and stops once that is long enough.
 */
final class TermPrinter {

	private static final Set<String> RESERVED_WORDS = Set.of("after", "and", "andalso", "band", "begin", "bnot", "bor",
			"bsl", "bsr", "bxor", "case", "catch", "cond", "div", "else", "end", "fun", "if", "let", "maybe", "not",
			"of", "or", "orelse", "receive", "rem", "try", "when", "xor");

	private static final String ESCAPED = "\b\t\n\013\f\r\033";

	private static final String ESCAPES = "btnvfre";

	private final StringBuilder text = new StringBuilder();

	private final int maxLength;

	private TermPrinter(int maxLength) {
		this.maxLength = maxLength;
	}

	static String print(Term term) {
		return print(term, Integer.MAX_VALUE);
	}

	static String print(Term term, int maxLength) {
		TermPrinter printer = new TermPrinter(Math.max(maxLength, 3));
		printer.term(term);
		StringBuilder text = printer.text;
		if (printer.isFull()) {
			int end = printer.maxLength - 3;
			text.setLength((end > 0 && Character.isHighSurrogate(text.charAt(end - 1))) ? end - 1 : end);
			text.append("...");
		}
		return text.toString();
	}

	private boolean isFull() {
		return this.text.length() > this.maxLength;
	}

	/** Returns how many of so many items can still show. */
	private int visible(int count) {
		return (int) Math.min(count, this.maxLength + 1L);
	}

	private void term(Term term) {
		if (isFull()) {
			return;
		}
		switch (term.kind()) {
			case INTEGER -> integer((IntegerTerm) term);
			case FLOAT -> this.text.append(term);
			case ATOM -> atom((AtomTerm) term);
			case BINARY -> binary(((BinaryTerm) term).bytes);
			case BIT_STRING -> bitString((BitStringTerm) term);
			case TUPLE -> sequence('{', ((TupleTerm) term).elements(), '}');
			case LIST -> list((ListTerm) term);
			case IMPROPER_LIST -> {
				sequence('[', ((ImproperListTerm) term).elements(), '|');
				term(((ImproperListTerm) term).tail());
				this.text.append(']');
			}
			case MAP -> {
				this.text.append('#');
				entries((MapTerm) term, " => ");
			}
			case RECORD -> {
				qualifiedName("#", ((RecordTerm) term).module(), ((RecordTerm) term).name());
				entries(((RecordTerm) term).fields(), " = ");
			}
			case EXPORT -> {
				qualifiedName("fun ", ((ExportTerm) term).module(), ((ExportTerm) term).function());
				this.text.append('/').append(((ExportTerm) term).arity());
			}
			case PID, PORT, REFERENCE, FUN -> identifier(term);
		}
	}

	private void integer(IntegerTerm integer) {
		BigInteger big = integer.big;
		long hiddenDigits = (big != null) ? big.bitLength() / 4 - (this.maxLength + 1L) : 0;
		if (big == null || hiddenDigits <= 0) {
			this.text.append(integer);
			return;
		}
		// The leading decimal digits take a division of the whole number; these do not.
		this.text.append((big.signum() < 0) ? "-16#" : "16#");
		this.text.append(big.abs().shiftRight((int) (4 * hiddenDigits)).toString(16));
	}

	private void atom(AtomTerm atom) {
		if (needsQuotes(atom.name())) {
			quoted(atom.name(), '\'');
		}
		else {
			this.text.append(atom.name());
		}
	}

	private static boolean needsQuotes(String name) {
		for (int i = 0; i < name.length(); i++) {
			char c = name.charAt(i);
			boolean lowerCase = (c >= 'a' && c <= 'z') || (c >= 0xDF && c <= 0xFF && c != 0xF7);
			boolean upperCase = (c >= 'A' && c <= 'Z') || (c >= 0xC0 && c <= 0xDE && c != 0xD7);
			if (!lowerCase && (i == 0 || !(upperCase || (c >= '0' && c <= '9') || c == '_' || c == '@'))) {
				return true;
			}
		}
		return name.isEmpty() || RESERVED_WORDS.contains(name);
	}

	private void quoted(String content, char quote) {
		this.text.append(quote);
		for (int i = 0; i < content.length();) {
			int character = content.codePointAt(i);
			i += Character.charCount(character);
			int escape = ESCAPED.indexOf(character);
			if (character == quote || character == '\\') {
				this.text.append('\\').append((char) character);
			}
			else if (escape >= 0) {
				this.text.append('\\').append(ESCAPES.charAt(escape));
			}
			else if (isVisible(character)) {
				this.text.appendCodePoint(character);
			}
			else {
				this.text.append("\\x{").append(Integer.toHexString(character).toUpperCase(Locale.ROOT)).append('}');
			}
		}
		this.text.append(quote);
	}

	/** Refuses whatever could break a line of a log, or reorder or hide its text. */
	private static boolean isVisible(int character) {
		int type = Character.getType(character);
		return type != Character.CONTROL && type != Character.FORMAT && type != Character.LINE_SEPARATOR
				&& type != Character.PARAGRAPH_SEPARATOR && (character & 0xFFFE) != 0xFFFE;
	}

	private static boolean isPrintable(int character) {
		// Erlang's scanner refuses U+FFFE and U+FFFF, even as escapes.
		return (!Character.isISOControl(character) && character < 0xFFFE) || ESCAPED.indexOf(character) >= 0;
	}

	private void binary(byte[] bytes) {
		// A character takes up to four bytes, and the cut must not split one.
		int length = (int) Math.min(bytes.length, 4 * (this.maxLength + 1L));
		for (int i = 0; i < 3 && length < bytes.length && (bytes[length] & 0xC0) == 0x80; i++) {
			length++;
		}
		String content = Bytes.strictUtf8(bytes, 0, length);
		this.text.append("<<");
		if (content != null && length > 0 && isPrintable(content)) {
			quoted(content, '"');
			this.text.append((content.length() < length) ? "/utf8" : "");
		}
		else {
			bytes(bytes, bytes.length);
		}
		this.text.append(">>");
	}

	private static boolean isPrintable(String content) {
		for (int i = 0; i < content.length(); i++) {
			if (!isPrintable(content.charAt(i))) {
				return false;
			}
		}
		return true;
	}

	private void bitString(BitStringTerm bits) {
		int whole = bits.bytes.length - 1;
		this.text.append("<<");
		bytes(bits.bytes, whole);
		this.text.append((whole > 0) ? "," : "").append((bits.bytes[whole] & 0xFF) >> (8 - bits.lastBits));
		this.text.append(':').append(bits.lastBits).append(">>");
	}

	private void bytes(byte[] bytes, int count) {
		for (int i = 0; i < visible(count); i++) {
			this.text.append((i > 0) ? "," : "").append(bytes[i] & 0xFF);
		}
	}

	private void list(ListTerm list) {
		StringBuilder content = new StringBuilder();
		int length = visible(list.size());
		while (content.length() < length && list.get(content.length()) instanceof IntegerTerm integer
				&& integer.isByte() && isPrintable(integer.intValue())) {
			content.append((char) integer.intValue());
		}
		if (length > 0 && content.length() == length) {
			quoted(content.toString(), '"');
		}
		else {
			sequence('[', list.elements(), ']');
		}
	}

	private void sequence(char open, List<Term> elements, char close) {
		this.text.append(open);
		for (int i = 0; i < elements.size() && !isFull(); i++) {
			this.text.append((i > 0) ? "," : "");
			term(elements.get(i));
		}
		this.text.append(close);
	}

	private void entries(MapTerm map, String arrow) {
		this.text.append('{');
		for (int i = 0; i < map.size() && !isFull(); i++) {
			this.text.append((i > 0) ? "," : "");
			term(map.keyAt(i));
			this.text.append(arrow);
			term(map.valueAt(i));
		}
		this.text.append('}');
	}

	private void qualifiedName(String prefix, AtomTerm module, AtomTerm name) {
		this.text.append(prefix);
		atom(module);
		this.text.append(':');
		atom(name);
	}

	private void identifier(Term term) {
		if (term instanceof PidTerm pid) {
			identifier("#Pid<", pid.node(), pid.id(), pid.serial());
		}
		else if (term instanceof PortTerm port) {
			identifier("#Port<", port.node());
			this.text.append('.').append(Long.toUnsignedString(port.id()));
		}
		else if (term instanceof ReferenceTerm reference) {
			int[] words = new int[reference.words.length];
			Arrays.setAll(words, (i) -> reference.words[words.length - 1 - i]);
			identifier("#Ref<", reference.node(), words);
		}
		else if (term instanceof FunTerm fun) {
			identifier("#Fun<", fun.module(), fun.oldIndex, fun.oldUniq);
		}
		this.text.append('>');
	}

	private void identifier(String prefix, AtomTerm name, int... numbers) {
		this.text.append(prefix);
		atom(name);
		for (int number : numbers) {
			this.text.append('.').append(Integer.toUnsignedLong(number));
		}
	}

}
