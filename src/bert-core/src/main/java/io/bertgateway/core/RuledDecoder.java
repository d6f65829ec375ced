package io.bertgateway.core;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;

import org.jspecify.annotations.Nullable;

/**
 * A decoder that follows {@link ReadRules}. It is a subclass so that a reader without
 * rules pays nothing for them.
 */
final class RuledDecoder extends TermDecoder {

	/** Lists and maps know it by identity and leave it out; elsewhere it stays. */
	private static final AtomTerm DROPPED = AtomTerm.of("undefined");

	private final ReadRules rules;

	private final Map<Tag, Integer> counts = new EnumMap<>(Tag.class);

	private int deepest;

	private RuledDecoder(byte[] bytes, int start, int end, long offset, Limits limits,
			@Nullable LongConsumer allocation, ReadRules rules) {
		super(bytes, start, end, offset, limits, allocation);
		this.rules = rules;
	}

	// Returning the superclass keeps this class unloaded, and the decoder's calls direct,
	// until a reader has rules.
	static TermDecoder create(byte[] bytes, int start, int end, long offset, Limits limits,
			@Nullable LongConsumer allocation, ReadRules rules) {
		return new RuledDecoder(bytes, start, end, offset, limits, allocation, rules);
	}

	@Override
	void accepted(int size) {
		if (this.rules.statistics != null) {
			this.rules.statistics.accept(new ReadStatistics(size, this.deepest, this.counts));
		}
	}

	@Override
	Term compressed(int start) {
		admit(Tag.COMPRESSED);
		return super.compressed(start);
	}

	@Override
	Term term(int depth) {
		int start = this.position;
		Tag tag = Tag.of(peek(), this.version2);
		if (tag == null || tag == Tag.COMPRESSED) {
			throw Tags.unreadable(peek(), offset(start));
		}
		this.deepest = Math.max(this.deepest, depth);
		TagRule rule = admit(tag);
		if (rule.action != TagRule.Action.ALLOW) {
			return replace(tag, rule, start);
		}
		Term term = super.term(depth);
		if (tag.kind == TermKind.ATOM) {
			checkRange(term, start);
			return convert(term.asAtom(), start);
		}
		// A list of no elements is its tail, which has been through the rules.
		if (tag == Tag.LIST && !(term instanceof ListTerm || term instanceof ImproperListTerm)) {
			return term;
		}
		checkRange(term, start);
		if (tag == Tag.STRING && this.rules.ranges.containsKey(TermKind.INTEGER)) {
			term.asList().elements().forEach((element) -> checkRange(element, start));
		}
		return (term instanceof ImproperListTerm) ? improper(term, start) : term;
	}

	private TagRule admit(Tag tag) {
		if (this.rules.statistics != null) {
			this.counts.merge(tag, 1, Integer::sum);
		}
		TagRule rule = this.rules.tags.getOrDefault(tag, TagRule.ALLOW);
		if (rule.action == TagRule.Action.REFUSE) {
			throw refusal("rule", "Tag " + tag.code() + " (" + tag + ") is not allowed", this.position);
		}
		return rule;
	}

	private Term replace(Tag tag, TagRule rule, int start) {
		skipTerm();
		if (rule.action == TagRule.Action.DROP) {
			return DROPPED;
		}
		int length = this.position - start;
		charge(length);
		byte[] message = new byte[1 + length];
		message[0] = (byte) (this.version2 ? Tags.VERSION_2 : Tags.VERSION);
		System.arraycopy(this.bytes, start, message, 1, length);
		return Objects.requireNonNullElse(rule.callback.replace(tag, message), DROPPED);
	}

	private Term improper(Term list, int start) {
		if (this.rules.improperLists.action == TagRule.Action.REFUSE) {
			throw refusal("rule", "An improper list is not allowed", start);
		}
		return (this.rules.improperLists.action == TagRule.Action.DROP) ? DROPPED : list;
	}

	private Term convert(AtomTerm atom, int start) {
		Term term = this.rules.atoms.apply(atom);
		if (term == null) {
			throw refusedAtom(atom, start);
		}
		return term;
	}

	@Override
	AtomTerm namePart(AtomTerm atom, int start) {
		checkRange(atom, start);
		if (convert(atom, start) instanceof AtomTerm kept) {
			return kept;
		}
		throw refusedAtom(atom, start);
	}

	private LimitExceededException refusedAtom(AtomTerm atom, int start) {
		return refusal("atoms", "The atom " + atom.toString(60) + " is not allowed", start);
	}

	private void checkRange(Term term, int start) {
		// Otherwise an odd tail or a stray bit would be a way around a size.
		TermKind kind = switch (term.kind()) {
			case IMPROPER_LIST -> TermKind.LIST;
			case BIT_STRING -> TermKind.BINARY;
			default -> term.kind();
		};
		ReadRules.Range range = this.rules.ranges.get(kind);
		if (range == null) {
			return;
		}
		boolean number = kind == TermKind.INTEGER || kind == TermKind.FLOAT;
		Term measure = number ? term : Term.integer(sizeOf(term));
		if (!range.contains(measure)) {
			throw refusal(
					number ? "range" : "size", "The " + (number ? "value" : "size") + " of " + term.kind().description()
							+ " is " + measure.toString(40) + ", outside " + range.min() + " to " + range.max() + ",",
					start);
		}
	}

	private static int sizeOf(Term term) {
		return switch (term.kind()) {
			case ATOM -> term.asAtom().name().codePointCount(0, term.asAtom().name().length());
			case BINARY -> term.asBinary().size();
			case BIT_STRING -> ((BitStringTerm) term).bytes.length;
			case TUPLE -> term.asTuple().size();
			case LIST -> term.asList().size();
			case IMPROPER_LIST -> ((ImproperListTerm) term).elements.length;
			default -> term.asMap().size();
		};
	}

	@Override
	boolean keepsEveryElement() {
		return false;
	}

	@Override
	Term list(Term[] elements, Term tail) {
		Term[] kept = Arrays.stream(elements).filter((element) -> !isDropped(element)).toArray(Term[]::new);
		return super.list(kept, isDropped(tail) ? ListTerm.EMPTY : tail);
	}

	@Override
	Term map(Term[] entries, int start) {
		int size = 0;
		for (int i = 0; i < entries.length; i += 2) {
			if (!isDropped(entries[i]) && !isDropped(entries[i + 1])) {
				entries[size++] = entries[i];
				entries[size++] = entries[i + 1];
			}
		}
		return super.map((size < entries.length) ? Arrays.copyOf(entries, size) : entries, start);
	}

	@SuppressWarnings("ReferenceEquality")
	private static boolean isDropped(Term term) {
		return term == DROPPED;
	}

	private LimitExceededException refusal(String setting, String problem, int position) {
		return Limits.exceeded(setting, problem + " at offset " + offset(position));
	}

}
