package io.bertgateway.core.port;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.Limits;
import io.bertgateway.core.MalformedTermException;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermParser;
import io.bertgateway.testing.Docs;
import io.bertgateway.testing.ErlangTerms;
import io.bertgateway.testing.Peer;

import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.list;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class ErlangPortTests {

	private static final List<String> JAVA = List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
			"-XX:TieredStopAtLevel=1", ExamplePort.class.getName());

	private static final PortHandlers HANDLERS = PortHandlers.builder()
		.add("nothing", 0, (arguments) -> null)
		.add("zeros", 1, (arguments) -> binary(new byte[arguments.get(0).asInteger().intValue()]))
		.add("fail", 1, (arguments) -> {
			throw new IOException(arguments.get(0).asList().text());
		})
		.build();

	private final ByteArrayOutputStream out = new ByteArrayOutputStream();

	@ParameterizedTest
	@ValueSource(strings = { "1 use_stdio 0", "2 use_stdio 9", "4 use_stdio 0", "1 nouse_stdio 6", "2 nouse_stdio 0",
			"4 nouse_stdio 1", "plain", "manual", "worker" })
	void servesARealOpenPortAndEndsWhenItCloses(String mode, @TempDir Path folder) {
		Path status = folder.resolve("status");
		Peer.run(
				withClassPath(Peer.ESCRIPT.command(Peer.script("port.escript"), String.join(" ", JAVA), status, mode)));
		assertThat(status).hasContent("0");
	}

	@Test
	void descriptorsThatWereNotInheritedAreLeftAlone() {
		ProcessBuilder command = withClassPath(
				new ProcessBuilder(Stream.concat(JAVA.stream(), Stream.of("worker")).toList()));
		assertThatThrownBy(() -> Peer.run(command)).hasMessageContaining("Descriptor 3 is not a pipe");
	}

	private static ProcessBuilder withClassPath(ProcessBuilder command) {
		command.environment().put("CLASSPATH", System.getProperty("java.class.path"));
		return command;
	}

	@Test
	void theManualShowsThatProgram() {
		Docs.assertJavaBlocksStandIn("docs/ports.md", ExamplePort.class);
	}

	@Test
	void everyPacketGetsOneAnswer() throws IOException {
		HANDLERS.serve(open(4, "nothing", "{nothing,1}", "{}", "{1}", "other", "{fail,\"é\"}"));
		List<Term> answers = answers(4);
		assertThat(answers).hasSize(6)
			.map(Term::toString)
			.startsWith("none")
			.contains("{error,badarg}", "{error,undef}");
		assertThat(answers.get(1)).asString()
			.startsWith(
					"{error,{exception,{'java.lang.IllegalArgumentException',\"nothing does not take 1 arguments\",[{");
		assertThat(answers.get(5)).asString()
			.startsWith("{error,{exception,{'java.io.IOException',\"é\",[{<<\"ErlangPortTests.java\">>,");
	}

	@Test
	void anAnswerTooLargeForItsPacketBecomesAnError() throws IOException {
		HANDLERS.serve(open(1, "{zeros,249}", "{zeros,250}", "{fail,\"" + "x".repeat(230) + "\"}"));
		assertThat(answers(1)).satisfiesExactly((fits) -> assertThat(fits).isEqualTo(binary(new byte[249])),
				(large) -> assertThat(large).asString().contains("A term of 256 bytes does not fit {packet,1}"),
				(failure) -> assertThat(failure).hasToString("{error,emsgsize}"));
	}

	@Test
	void aBadPacketDoesNotLoseTheNext() throws IOException {
		byte[] input = ErlangTerms.frame(List.of(new byte[20_000], new byte[0], new byte[] { (byte) 131, 106 }));
		ErlangPort port = ErlangPort.builder()
			.reader(BertReader.builder().limits(Limits.builder().maxMessageSize(10).build()).build())
			.open(new ByteArrayInputStream(input), this.out);
		assertThatExceptionOfType(LimitExceededException.class).isThrownBy(port::receive);
		assertThatExceptionOfType(MalformedTermException.class).isThrownBy(port::receive);
		assertThat(port.receive()).isEqualTo(list());
		assertThat(port.receive()).isNull();
	}

	@Test
	void inputThatEndsInsideAPacketPointsAtThePacketSize() {
		ErlangPort port = ErlangPort.builder()
			.packet(2)
			.open(new ByteArrayInputStream(new byte[] { 2, (byte) 131, 106 }), this.out);
		assertThatIOException().isThrownBy(port::receive).withMessageContaining("{packet,2}");
	}

	@Test
	void aWorkerAnswersAsABertRpcServer() throws IOException {
		new PortWorker(Map.of("m", HANDLERS)).serve(open(4, "{call,m,nothing,{bert,nil}}", "{cast,m,fail,[\"x\"]}",
				"{call,x,f,[]}", "{call,m,zeros,[]}", "{call,m,fail,[\"x\"]}", "hello", "{call,m,zeros,[40000000]}"));
		List<String> starts = List.of("{reply,{bert,nil}}", "{noreply}", "{error,{server,1,", "{error,{server,2,",
				"{error,{user,601,<<\"java.io.IOException\">>,<<\"x\">>,[<<", "{error,{protocol,400,",
				"{error,{protocol,413,");
		assertThat(answers(4)).zipSatisfy(starts, (answer, start) -> assertThat(answer).asString().startsWith(start));
	}

	@Test
	void wrongSettingsAreRefused() {
		assertThatIllegalArgumentException().isThrownBy(() -> ErlangPort.builder().packet(3));
		assertThatIllegalArgumentException().isThrownBy(() -> PortHandlers.builder().add("f", -1, Term::list));
		assertThatIllegalArgumentException()
			.isThrownBy(() -> PortHandlers.builder().add("f", Term::list).add("f", Term::list));
	}

	private ErlangPort open(int packet, String... messages) throws IOException {
		ByteArrayOutputStream input = new ByteArrayOutputStream();
		try (ErlangPort other = ErlangPort.builder().packet(packet).open(InputStream.nullInputStream(), input)) {
			for (String message : messages) {
				other.send(TermParser.create().parse(message));
			}
		}
		return ErlangPort.builder()
			.packet(packet)
			.dialect(Dialect.BERT)
			.open(new ByteArrayInputStream(input.toByteArray()), this.out);
	}

	private List<Term> answers(int packet) throws IOException {
		ErlangPort other = ErlangPort.builder()
			.packet(packet)
			.open(new ByteArrayInputStream(this.out.toByteArray()), OutputStream.nullOutputStream());
		List<Term> answers = new ArrayList<>();
		for (Term answer = other.receive(); answer != null; answer = other.receive()) {
			answers.add(answer);
		}
		return answers;
	}

}
