package io.bertgateway.jackson;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;

/**
 * An Elixir struct: a map whose key {@code __struct__} names its module. A field that is
 * missing or of the wrong kind is an {@link IllegalArgumentException}.
 *
 * @param fields the whole map
 */
record Struct(MapTerm fields) {

	/** Returns null unless the term is a struct of this module, as a map or a dict. */
	static @Nullable Struct of(AtomTerm module, Term term) {
		MapTerm map = (term instanceof MapTerm || ComplexTypes.isDict(term)) ? ComplexTypes.toMap(term) : null;
		return (map != null && module.equals(map.get(ClassForm.STRUCT_KEY))) ? new Struct(map) : null;
	}

	static MapTerm write(AtomTerm module, Map<String, Term> fields) {
		List<Term> entries = new ArrayList<>(List.of(ClassForm.STRUCT_KEY, module));
		new TreeMap<>(fields).forEach((name, value) -> Collections.addAll(entries, NameAtoms.of(name), value));
		return Term.mapOf(entries.toArray(Term[]::new));
	}

	/**
	 * Returns a struct with its name as the first key, and any other term as it is. A VM
	 * sends the keys in no useful order, and a message shows only the first few.
	 */
	static Term nameFirst(Term term) {
		if (!(term instanceof MapTerm map && map.get(ClassForm.STRUCT_KEY) instanceof AtomTerm module)) {
			return term;
		}
		List<Term> entries = new ArrayList<>(List.of(ClassForm.STRUCT_KEY, module));
		for (int i = 0; i < map.size(); i++) {
			if (!map.keyAt(i).equals(ClassForm.STRUCT_KEY)) {
				Collections.addAll(entries, map.keyAt(i), map.valueAt(i));
			}
		}
		return Term.mapOf(entries.toArray(Term[]::new));
	}

	static int integer(Term term) {
		if (term instanceof IntegerTerm integer && integer.fitsInt()) {
			return integer.intValue();
		}
		throw new IllegalArgumentException("Not a small integer");
	}

	/** Returns a field, and nil for a missing one. */
	Term get(String name) {
		return Objects.requireNonNullElse(this.fields.get(NameAtoms.of(name)), AtomTerm.NIL);
	}

	int integer(String name) {
		return integer(get(name));
	}

	@Nullable String text(String name) {
		Term field = get(name);
		if (Constants.mayBeNull(field)) {
			return null;
		}
		String text = Texts.of(field);
		if (text == null) {
			throw new IllegalArgumentException("The field " + name + " is not text");
		}
		return text;
	}

}
