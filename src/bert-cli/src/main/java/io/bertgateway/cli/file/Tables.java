package io.bertgateway.cli.file;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.io.OutputException;
import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Term;
import io.bertgateway.core.file.TermFileFormat;
import io.bertgateway.core.file.TermFileWriter;
import io.bertgateway.core.schema.TermSchema;

/** The tables of a bertconf file, each on its way to a .bert2 file of its name. */
final class Tables {

	private static final TermSchema SHAPE = TermSchema.parse("[{atom(), list()}]");

	/** What separates folders or drives on any system, and what no name should have. */
	private static final Pattern UNSAFE = Pattern.compile("[/\\\\:\\p{Cc}]|^\\.*$");

	private static final int MAX_NAME_SIZE = 255;

	private final Path folder;

	private final Map<Path, List<Term>> items = new LinkedHashMap<>();

	/** The files of earlier inputs, which this one must not replace. */
	private final Set<Path> written;

	Tables(Path folder, Set<Path> written) {
		this.folder = folder;
		this.written = written;
	}

	void add(Term tables, UnaryOperator<Term> translation) {
		SHAPE.validate(tables).ifPresent((violation) -> {
			throw CommandException.failed("These are not bertconf tables: " + violation);
		});
		for (Term table : tables.asList().elements()) {
			List<Term> all = this.items.computeIfAbsent(file(table.asTuple().get(0).asAtom()),
					(file) -> new ArrayList<>());
			table.asTuple().get(1).asList().elements().stream().map(translation).forEach(all::add);
		}
	}

	private Path file(AtomTerm table) {
		String name = table.name() + ".bert2";
		if (UNSAFE.matcher(table.name()).find() || name.getBytes(StandardCharsets.UTF_8).length > MAX_NAME_SIZE) {
			throw CommandException.failed("The table " + table + " cannot give its name to a file");
		}
		Path file = this.folder.resolve(name);
		if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
			throw CommandException.failed(file + " is a folder");
		}
		if (this.written.contains(file)) {
			throw CommandException.failed("The table " + table + " was in an earlier file too");
		}
		return file;
	}

	/** No file appears before all are written. A link of a table's name is replaced. */
	void write(BertWriter writer) throws IOException {
		List<PendingFile> drafts = new ArrayList<>();
		try {
			for (Map.Entry<Path, List<Term>> table : this.items.entrySet()) {
				PendingFile draft = new PendingFile(table.getKey());
				drafts.add(draft);
				try (TermFileWriter records = new TermFileWriter(draft.out(), TermFileFormat.BERT2, writer)) {
					for (Term item : table.getValue()) {
						records.write(item);
					}
				}
			}
			for (PendingFile draft : drafts) {
				draft.commit();
			}
			this.written.addAll(this.items.keySet());
		}
		catch (IOException ex) {
			throw new OutputException(this.folder.toString(), ex);
		}
		finally {
			for (PendingFile draft : drafts) {
				draft.close();
			}
		}
	}

}
