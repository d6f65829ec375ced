package io.bertgateway.core.schema;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.ImproperListTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.RecordTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/** A set of terms. */
sealed interface Type {

	/** Returns the type as Erlang writes it. */
	String text();

	@Nullable Failure check(Term term, Check check);

	static String join(List<Type> types, String separator) {
		return types.stream().map(Type::text).collect(Collectors.joining(separator));
	}

	record Simple(String text, Predicate<Term> test) implements Type {

		@Override
		public @Nullable Failure check(Term term, Check check) {
			return this.test.test(term) ? null : Failure.of(this, term);
		}

	}

	record Literal(Term value) implements Type {

		@Override
		public String text() {
			return this.value.toString();
		}

		@Override
		public @Nullable Failure check(Term term, Check check) {
			return this.value.equals(term) ? null : Failure.of(this, term);
		}

	}

	/** A name, looked up when it is used so that declarations can be recursive. */
	record Declared(String text, Map<String, Type> declarations) implements Type {

		@Override
		public @Nullable Failure check(Term term, Check check) {
			Failure failure = check.ofDeclared(Objects.requireNonNull(this.declarations.get(this.text)), term);
			return (failure != null && failure.depth() == 0) ? Failure.of(this, term) : failure;
		}

	}

	record Union(List<Type> choices) implements Type {

		@Override
		public String text() {
			return join(this.choices, " | ");
		}

		/** Blames the choice that came nearest, as that is the one the writer meant. */
		@Override
		public @Nullable Failure check(Term term, Check check) {
			Failure nearest = Failure.of(this, term);
			for (Type choice : this.choices) {
				Failure failure = check.ofChoice(choice, term);
				if (failure == null) {
					return null;
				}
				nearest = (failure.depth() > nearest.depth()) ? failure : nearest;
			}
			return nearest;
		}

	}

	record Tuple(List<Type> elements) implements Type {

		@Override
		public String text() {
			return "{" + join(this.elements, ", ") + "}";
		}

		@Override
		public @Nullable Failure check(Term term, Check check) {
			if (!(term instanceof TupleTerm tuple)) {
				return Failure.of(this, term);
			}
			Term tag = (!this.elements.isEmpty() && this.elements.get(0) instanceof Literal first) ? first.value()
					: null;
			if (tag != null && (tuple.size() == 0 || !tag.equals(tuple.get(0)))) {
				return Failure.of(this, term);
			}
			if (tuple.size() != this.elements.size()) {
				return (tag != null) ? Failure.near(this::text, term) : Failure.of(this, term);
			}
			for (int i = 0; i < tuple.size(); i++) {
				Failure failure = check.of(this.elements.get(i), tuple.get(i));
				if (failure != null) {
					return failure.under(Term.integer(i));
				}
			}
			return null;
		}

	}

	record ListOf(Type element, boolean nonEmpty) implements Type {

		@Override
		public String text() {
			return "[" + this.element.text() + (this.nonEmpty ? ", ...]" : "]");
		}

		@Override
		public @Nullable Failure check(Term term, Check check) {
			if (!(term instanceof ListTerm list) || (this.nonEmpty && list.size() == 0)) {
				return Failure.of(this, term);
			}
			return check.ofEach(this.element, list.elements());
		}

	}

	record ImproperList(String text, Type element, Type tail, boolean nonEmpty, boolean mayBeProper) implements Type {

		@Override
		public @Nullable Failure check(Term term, Check check) {
			if (term instanceof ImproperListTerm list) {
				Failure failure = check.of(this.tail, list.tail());
				return (failure != null) ? failure.under(Term.integer(list.elements().size()))
						: check.ofEach(this.element, list.elements());
			}
			boolean fits = this.mayBeProper && term instanceof ListTerm list && !(this.nonEmpty && list.isEmpty());
			return fits ? check.ofEach(this.element, term.asList().elements()) : Failure.of(this, term);
		}

	}

	/** A header does not tell the module, so any module's record of this name will do. */
	record NativeRecord(AtomTerm name, Map<String, Type> fields) implements Type {

		@Override
		public String text() {
			return "#" + this.name + "{}";
		}

		@Override
		public @Nullable Failure check(Term term, Check check) {
			if (!(term instanceof RecordTerm record) || !record.name().equals(this.name)) {
				return Failure.of(this, term);
			}
			MapTerm values = record.fields();
			for (int i = 0; i < Math.max(values.size(), this.fields.size()); i++) {
				Type type = (values.size() == this.fields.size()) ? this.fields.get(values.keyAt(i).toString()) : null;
				if (type == null) {
					return Failure.near(() -> "a record with the fields " + String.join(", ", this.fields.keySet()),
							term);
				}
				Failure failure = check.of(type, values.valueAt(i));
				if (failure != null) {
					return failure.under(values.keyAt(i));
				}
			}
			return null;
		}

	}

	record Association(Type key, boolean required, Type value) {

		String text() {
			return this.key.text() + (this.required ? " := " : " => ") + this.value.text();
		}

	}

	/** As in Erlang, a key belongs to the first association that it matches. */
	record MapOf(List<Association> associations) implements Type {

		private static final int KEY_LENGTH = 60;

		@Override
		public String text() {
			return this.associations.stream().map(Association::text).collect(Collectors.joining(", ", "#{", "}"));
		}

		@Override
		public @Nullable Failure check(Term term, Check check) {
			if (!(term instanceof MapTerm map)) {
				return Failure.of(this, term);
			}
			boolean[] seen = new boolean[this.associations.size()];
			for (int i = 0; i < map.size(); i++) {
				Term key = map.keyAt(i);
				int index = 0;
				while (index < seen.length && check.ofChoice(this.associations.get(index).key(), key) != null) {
					index++;
				}
				if (index == seen.length) {
					return Failure.near(() -> "a map without the key " + key.toString(KEY_LENGTH), term);
				}
				seen[index] = true;
				Failure failure = check.of(this.associations.get(index).value(), map.valueAt(i));
				if (failure != null) {
					return failure.under(key);
				}
			}
			for (int i = 0; i < seen.length; i++) {
				Association association = this.associations.get(i);
				if (association.required() && !seen[i]) {
					return Failure.near(() -> "a map with the key " + association.key().text(), term);
				}
			}
			return null;
		}

	}

}
