package io.bertgateway.rpc.worker;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.testing.RawClient;

import static io.bertgateway.core.Term.atom;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

class AccessLogTests extends WorkerFixture {

	private static final String TIMES = " \\[\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{6}] \\d+\\.\\d{6} \\d+\\.\\d{6} ";

	private final List<WorkerPool> pools = new CopyOnWriteArrayList<>();

	private Path file() {
		return this.folder.resolve("access.log");
	}

	@BeforeEach
	void serveWithLog() throws IOException {
		AccessLog log = new AccessLog(file(), () -> this.pools);
		this.resources.push(log);
		RpcModule any = (name, arity) -> (call) -> Mono.just(BertResult.of(atom("ok")));
		this.gateway.callListener(log).module("open", any).module("closed", any).publicModules("open");
		this.pools.add(serve(ruby("")));
	}

	private void assertLines(String... expected) {
		eventually().untilAsserted(() -> assertThat(file()).exists()
			.content(StandardCharsets.UTF_8)
			.satisfies((text) -> assertThat(text.lines().map((line) -> line.replaceFirst(TIMES, " ")))
				.containsExactlyInAnyOrder(expected)));
	}

	@Test
	void linesHaveErniesFormat() throws IOException {
		RawClient client = connect();
		client.call("{call,w,fail,[]}");
		occupy(this.pools.get(0));
		client.call("{info,priority,[low]}", "{cast,w,add,[1,2]}");
		client.call("{call,open,f,[<<\"" + "x".repeat(500) + "\">>]}");
		client.call("{call,w,echo,[<<1:1>>]}");
		Files.writeString(this.folder.resolve("gate"), "");
		assertLines("ACC - 0 0 ext high - {call,w,fail,[]}",
				"ACC - 0 0 ext high - {call,w,wait_for,[" + file("gate") + "]}",
				"ACC - 0 0 ext low - {cast,w,add,[1,2]}",
				"ACC - 0 1 nat high - {call,open,f,[<<\"" + "x".repeat(133) + "...",
				"ERR - 0 1 ext high - server 422 <<\"argument 1 of w.echo/1: BERT 1.0 cannot carry a bit string\">> : {call,w,echo,[<<1:1>>]}");
	}

	@Test
	void tokensStayOutAndNoLineCanBeForged() throws IOException {
		RawClient client = connect();
		client.call("{call,'Auth',auth,[<<\"s3cret\">>]}");
		client.call("{call,auth,login,[<<\"s3cret\">>]}");
		client.call("{call,closed,f,[<<\"s3cret\">>]}");
		client.call("{call,open,'f\\nACC',[<<\"\\r\\n\">>,\"\\n\"]}");
		assertLines("ERR - 0 0 nat high - protocol 401 : {call,'Auth',auth,hidden}",
				"ERR - 0 0 nat high - server 1 : {call,auth,login,hidden}",
				"ERR - 0 0 nat high - protocol 401 : {call,closed,f,hidden}",
				"ACC - 0 0 nat high - {call,open,'f\\nACC',[<<\"\\r\\n\">>,\"\\n\"]}");
	}

	@Test
	void theFileIsOpenedAnewWhenItIsMovedOrDeleted() throws IOException {
		RawClient client = connect();
		client.call("{call,open,first,[]}");
		assertLines("ACC - 0 0 nat high - {call,open,first,[]}");
		Files.move(file(), this.folder.resolve("access.log.1"));
		Files.createFile(file());
		client.call("{call,open,second,[]}");
		assertLines("ACC - 0 0 nat high - {call,open,second,[]}");
		Files.delete(file());
		client.call("{call,open,third,[]}");
		assertLines("ACC - 0 0 nat high - {call,open,third,[]}");
		assertThatIOException().isThrownBy(() -> new AccessLog(this.folder.resolve("missing/access.log"), List::of));
	}

}
