package io.bertgateway.rpc.worker.internal;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TermMismatchException;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.core.text.TermParser;

/**
 * One entry of Ernie's configuration file.
 *
 * @param module the module's name on the wire
 * @param command the command line of an external handler, or null for a native one
 * @param count how many workers an external handler has
 */
public record ErnieHandler(String module, @Nullable String command, int count) {

	/**
	 * Reads a file's entries in their order. As in Ernie, unknown keys are ignored and
	 * the first of a repeated key counts.
	 * @throws IllegalArgumentException if the file cannot be read or an entry is wrong
	 */
	public static List<ErnieHandler> readAll(Path file) {
		List<ErnieHandler> handlers = new ArrayList<>();
		String place = file.toString();
		try {
			for (Term entry : TermParser.create().consult(file)) {
				place = "entry " + (handlers.size() + 1) + " of " + file;
				handlers.add(of(entry));
			}
			return handlers;
		}
		catch (NoSuchFileException ex) {
			throw new IllegalArgumentException("The Ernie configuration " + file.toAbsolutePath() + " does not exist",
					ex);
		}
		catch (IOException | TermException ex) {
			throw new IllegalArgumentException("Cannot read " + place + ": " + ex.getMessage(), ex);
		}
	}

	public boolean isNative() {
		return this.command == null;
	}

	private static ErnieHandler of(Term entry) {
		if (!(entry instanceof ListTerm pairs)) {
			throw new TermMismatchException("a list such as [{module, shop}, {type, native}]", entry);
		}
		String module = value(pairs, "module", "an atom", AtomTerm.class::isInstance).asAtom().name();
		if (value(pairs, "type", "native or external", (type) -> type.isAtom("native") || type.isAtom("external"))
			.isAtom("native")) {
			return new ErnieHandler(module, null, 0);
		}
		Term command = value(pairs, "command", "a string", (text) -> (text instanceof ListTerm list)
				? list.isText() && !list.isEmpty() : text instanceof BinaryTerm);
		Term count = value(pairs, "count", "a positive integer",
				(number) -> number instanceof IntegerTerm integer && integer.fitsInt() && integer.intValue() > 0);
		return new ErnieHandler(module, (command instanceof ListTerm list) ? list.text() : command.asBinary().text(),
				count.asInteger().intValue());
	}

	private static Term value(ListTerm pairs, String key, String expected, Predicate<Term> fits) {
		for (Term element : pairs.elements()) {
			if (element instanceof TupleTerm pair && pair.isTagged(key, 2)) {
				if (!fits.test(pair.get(1))) {
					throw new TermMismatchException(expected + " as the " + key, pair.get(1));
				}
				return pair.get(1);
			}
		}
		throw new TermMismatchException("it needs {" + key + ", ...} with " + expected);
	}
}
