package io.bertgateway.cli.file;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

import io.bertgateway.cli.io.Terminal;
import io.bertgateway.cli.print.Syntax;
import io.bertgateway.core.Tag;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermCursor;
import io.bertgateway.core.TermToken;

/** {@code bert analyze}. */
@Command(name = "analyze", description = "Count the terms, bytes, levels, tags and atoms of all files together.",
		footer = { "  bert analyze capture.berp", "  bert analyze --atoms 100 --json *.bert" })
public final class AnalyzeCommand implements Callable<Integer> {

	private final Terminal terminal;

	@Mixin
	private final InputOptions input = new InputOptions();

	@Mixin
	private final Syntax syntax = new Syntax();

	@Option(names = "--atoms", paramLabel = "N",
			description = "How many of the most frequent atoms to list (default: 10).")
	private int listedAtoms = 10;

	@Option(names = { "-j", "--json" }, description = "Print the figures as JSON.")
	private boolean json;

	private final LongSummaryStatistics sizes = new LongSummaryStatistics();

	private final Map<String, long[]> tags = new HashMap<>();

	private final Map<String, long[]> atoms = new HashMap<>();

	private long values;

	private int depth;

	private long largestBinary;

	private long largestContainer;

	public AnalyzeCommand(Terminal terminal) {
		this.terminal = terminal;
	}

	@Override
	public Integer call() {
		int exitCode = this.input.forEach(this.terminal, (name, reader) -> {
			while (reader.visit(this::countTerm)) {
				this.sizes.accept(reader.termSize());
			}
		});
		Map<String, Long> totals = totals();
		Map<String, Long> byTag = mostFrequent(this.tags, this.tags.size());
		Map<String, Long> byAtom = mostFrequent(this.atoms, Math.max(this.listedAtoms, 0));
		if (this.json) {
			printJson(totals, byTag, byAtom);
		}
		else {
			totals.forEach((name, count) -> row(name.replace('_', ' '), count));
			this.terminal.out().line("\nTags");
			byTag.forEach(this::row);
			this.terminal.out().line("\nMost frequent atoms");
			byAtom.forEach((name, count) -> row(this.syntax.show(Term.atom(name), Short.MAX_VALUE), count));
		}
		return exitCode;
	}

	private void countTerm(TermCursor cursor) {
		countToken(cursor);
		while (cursor.depth() > 0) {
			cursor.next();
			countToken(cursor);
		}
	}

	private void countToken(TermCursor cursor) {
		TermToken token = Objects.requireNonNull(cursor.token());
		if (token.isEnd() || token == TermToken.LIST_TAIL) {
			return;
		}
		this.values++;
		increment(this.tags, String.valueOf(Tag.of(cursor.tag(), cursor.isVersion2())));
		if (token == TermToken.ATOM) {
			increment(this.atoms, cursor.atom().name());
		}
		else if (!token.isStart()) {
			this.largestBinary = Math.max(this.largestBinary, cursor.size());
		}
		else if (cursor.tag() == Tag.STRING.code()) {
			cursor.skip();
		}
		else if (cursor.size() > 0) {
			this.depth = Math.max(this.depth, cursor.depth());
			this.largestContainer = Math.max(this.largestContainer, cursor.size());
		}
	}

	private static void increment(Map<String, long[]> counts, String name) {
		counts.computeIfAbsent(name, (key) -> new long[1])[0]++;
	}

	private Map<String, Long> totals() {
		boolean any = this.sizes.getCount() > 0;
		Map<String, Long> totals = new LinkedHashMap<>();
		totals.put("terms", this.sizes.getCount());
		totals.put("bytes", this.sizes.getSum());
		totals.put("smallest_term", any ? this.sizes.getMin() : 0);
		totals.put("mean_term", Math.round(this.sizes.getAverage()));
		totals.put("largest_term", any ? this.sizes.getMax() : 0);
		totals.put("values", this.values);
		totals.put("depth", (long) this.depth);
		totals.put("largest_container", this.largestContainer);
		totals.put("largest_binary", this.largestBinary);
		totals.put("distinct_atoms", (long) this.atoms.size());
		return totals;
	}

	private static Map<String, Long> mostFrequent(Map<String, long[]> counts, int limit) {
		Map<String, Long> ranking = new LinkedHashMap<>();
		counts.entrySet()
			.stream()
			.sorted(Comparator.comparingLong((Map.Entry<String, long[]> entry) -> -entry.getValue()[0])
				.thenComparing(Map.Entry::getKey))
			.limit(limit)
			.forEach((entry) -> ranking.put(entry.getKey(), entry.getValue()[0]));
		return ranking;
	}

	private void printJson(Map<String, Long> totals, Map<String, Long> byTag, Map<String, Long> byAtom) {
		try (JsonGenerator generator = new JsonFactory().createGenerator(ObjectWriteContext.empty(),
				this.terminal.out())) {
			generator.writeStartObject();
			totals.forEach(generator::writeNumberProperty);
			generator.writeObjectPropertyStart("tags");
			byTag.forEach(generator::writeNumberProperty);
			generator.writeEndObject().writeObjectPropertyStart("atoms");
			byAtom.forEach(generator::writeNumberProperty);
			generator.writeEndObject().writeEndObject().writeRaw('\n');
		}
	}

	private void row(String name, long count) {
		this.terminal.out().line(String.format(Locale.ROOT, "%12d  %s", count, name));
	}

}
