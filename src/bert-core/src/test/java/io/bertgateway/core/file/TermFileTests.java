package io.bertgateway.core.file;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.IncompleteTermException;
import io.bertgateway.core.Limits;
import io.bertgateway.core.MalformedTermException;
import io.bertgateway.core.Term;
import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Peer;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class TermFileTests {

	private static final List<Term> TERMS = List.of(atom("first"), binary("a".repeat(65521)), binary("b".repeat(65522)),
			erl("#{last => [1.5, \"x\"]}"));

	@TempDir
	static Path folder;

	@BeforeAll
	static void haveErlangWriteFiles() {
		Peer.ESCRIPT.run(Peer.script("files.escript"), "write", folder);
	}

	@ParameterizedTest
	@CsvSource({ "plain,PLAIN", "compressed,PLAIN", "berp,BERP", "bert2,BERT2", "closed,DISK_LOG", "open,DISK_LOG" })
	void readsWhatErlangWrote(String name, TermFileFormat format) throws IOException {
		try (TermFileReader reader = TermFileReader.open(folder.resolve(name))) {
			assertThat(reader.format()).isEqualTo(format);
			assertThat(all(reader)).isEqualTo(TERMS);
		}
	}

	@ParameterizedTest
	@CsvSource({ "plain,PLAIN", "berp,BERP", "bert2,BERT2", "closed,DISK_LOG" })
	void writesTheBytesThatErlangWrote(String name, TermFileFormat format) throws IOException {
		Path file = folder.resolve("our-" + name);
		// OTP 26 changed the tag of atoms, so the dialect follows the peer.
		boolean utf8 = Files.readAllBytes(folder.resolve("plain"))[1] == 119;
		BertWriter terms = BertWriter
			.of(Dialect.ERLANG.toBuilder().atoms(utf8 ? Dialect.Atoms.UTF8 : Dialect.Atoms.LATIN1).build());
		try (TermFileWriter writer = new TermFileWriter(Files.newOutputStream(file), format, terms)) {
			for (Term term : TERMS) {
				writer.write(term);
			}
			writer.flush();
		}
		assertThat(file).hasSameBinaryContentAs(folder.resolve(name));
		if (format == TermFileFormat.DISK_LOG) {
			assertThat(Peer.ESCRIPT.run(Peer.script("files.escript"), "log", file)
				.lines()
				.map(BertReader.create()::readBase64)).isEqualTo(TERMS);
		}
	}

	@Test
	void readsAWrapLogInErlangsOrder() throws IOException {
		assertThat(WrapLog.exists(folder.resolve("wrap"))).isTrue();
		List<Path> files = WrapLog.files(folder.resolve("wrap"));
		assertThat(files).hasSize(11).first().isNotEqualTo(folder.resolve("wrap.1"));
		List<Term> terms = new ArrayList<>();
		for (Path file : files) {
			terms.addAll(all(TermFileReader.open(file)));
		}
		assertThat(terms).isEqualTo(all(TermFileReader.open(folder.resolve("wrap-terms"))));
		Files.write(folder.resolve("cut.idx"), bytes(0, 0));
		assertThatExceptionOfType(IncompleteTermException.class).isThrownBy(() -> WrapLog.files(folder.resolve("cut")));
	}

	@Test
	void tellsAVarintThatStartsWith131FromATerm() throws IOException {
		for (int length : new int[] { 131, 132, 3 + 97 * 128, 3 + 104 * 128, 3 + 200 * 128 }) {
			ByteArrayOutputStream file = new ByteArrayOutputStream();
			new TermFileWriter(file, TermFileFormat.BERT2, BertWriter.of(Dialect.ERLANG))
				.write(binary(new byte[length - 6]));
			assertThat(detect(file.toByteArray())).contains(TermFileFormat.BERT2);
		}
		assertThat(detect(bytes(131, 97, 131, 131, 97, 1))).contains(TermFileFormat.PLAIN);
		assertThat(detect(Arrays.copyOf(bytes(131, 97, 131, 131, 97, 1), 20_000))).contains(TermFileFormat.PLAIN);
		assertThat(detect(bytes())).contains(TermFileFormat.PLAIN);
		assertThat(detect(bytes('h', 'i'))).isEmpty();
		assertThatIllegalArgumentException().isThrownBy(() -> TermFileFormat.detect(InputStream.nullInputStream()));
	}

	@ParameterizedTest
	@CsvSource(
			textBlock = """
					PLAIN,    836101 8368026101,             The input ends before the term is complete at offset 8
					BERT2,    03836101 0283ff,               Tag 255 is unknown at offset 6
					BERT2,    03836101 0583610100 00,        The record is longer than its term at offset 8
					BERT2,    03836101 05836101,             The record is longer than its term at offset 8
					BERT2,    028361 01,                     The record ends before its term at offset 3
					BERT2,    03836101 00,                   The record is empty at offset 4
					BERT2,    808080808080808001,            The record's length has more than 8 bytes at offset 0
					BERP,     00000003836101 0000,           The input ends inside a header at offset 9
					BERP,     00000003836101 00000003,       The input ends after a header at offset 11
					BERP,     7fffffff 836d,                 The input ends before the term is complete at offset 6
					DISK_LOG, 01020305,                      'A disk_log starts with the bytes 1,2,3,4 at offset 0'
					DISK_LOG, 01020304 00000000,             The disk_log is marked neither open nor closed at offset 4
					DISK_LOG, 01020304 06070809 00000002 00000000,    The disk_log item lacks its mark at offset 12
					DISK_LOG, 01020304 06070809 00010000 62574c41 00, The size of the disk_log item does not match its MD5 at offset 8
					""")
	void namesDamageAndItsOffsetInTheFile(TermFileFormat format, String hex, String message) {
		TermFileReader reader = reader(hex, format);
		assertThatExceptionOfType(MalformedTermException.class).isThrownBy(() -> all(reader)).withMessage(message);
	}

	@Test
	void skipsWhatAVisitorLeaves() throws IOException {
		TermFileReader reader = reader("06 836802 6101 6a 03 836107", TermFileFormat.BERT2);
		assertThat(reader.visit((cursor) -> assertThat(reader.cursorOffset()).isEqualTo(2))).isTrue();
		assertThat(reader.termSize()).isEqualTo(6);
		assertThat(reader.read()).isEqualTo(integer(7));
		assertThat(reader.termOffset()).isEqualTo(8);
		assertThat(reader.read()).isNull();
	}

	@Test
	void theExampleOfTheManualRuns() throws IOException {
		Path log = folder.resolve("closed");
		Path copy = folder.resolve("copy.bert2");
		try (TermFileReader reader = TermFileReader.open(log);
				TermFileWriter writer = new TermFileWriter(new BufferedOutputStream(Files.newOutputStream(copy)),
						TermFileFormat.BERT2, BertWriter.of(Dialect.ERLANG))) {
			for (Term term = reader.read(); term != null; term = reader.read()) {
				writer.write(term);
			}
		}
		assertThat(all(TermFileReader.open(copy))).isEqualTo(TERMS);
		Docs.assertJavaBlocksStandIn("docs/files.md", getClass());
	}

	private static TermFileReader reader(String hex, TermFileFormat format) {
		return new TermFileReader(new ByteArrayInputStream(HexFormat.of().parseHex(hex.replace(" ", ""))), format,
				BertReader.builder().limits(Limits.NONE).build());
	}

	private static Optional<TermFileFormat> detect(byte[] bytes) throws IOException {
		return TermFileFormat.detect(new ByteArrayInputStream(bytes));
	}

	private static List<Term> all(TermFileReader reader) throws IOException {
		try (reader) {
			List<Term> terms = new ArrayList<>();
			for (Term term = reader.read(); term != null; term = reader.read()) {
				terms.add(term);
			}
			return terms;
		}
	}

}
