package io.bertgateway.rpc.worker;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.testing.Peer;

import static io.bertgateway.core.Term.binary;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * A gateway whose module {@code w} is a pool of Ruby workers.
 */
abstract class WorkerFixture {

	final Deque<AutoCloseable> resources = new ArrayDeque<>();

	final Gateway.Builder gateway = Gateway.builder();

	@TempDir
	Path folder;

	private int port;

	static WorkerPool.Builder ruby(String arguments) {
		return WorkerPool.builder("w", Peer.RUBY.require() + " '" + Peer.script("worker.rb") + "' " + arguments);
	}

	static ConditionFactory eventually() {
		return await().pollInterval(Duration.ofMillis(10)).atMost(Duration.ofSeconds(30));
	}

	static long pidOf(Term reply) {
		assertThat(reply).asString().startsWith("{reply,");
		return reply.asTuple().get(1).asInteger().longValue();
	}

	/** A process that has been killed but not yet reaped has no command any more. */
	static boolean isRunning(long pid) {
		return ProcessHandle.of(pid).flatMap((process) -> process.info().command()).isPresent();
	}

	WorkerPool serve(WorkerPool.Builder builder) {
		return serve(builder.start(Duration.ZERO));
	}

	WorkerPool serve(WorkerPool pool) {
		this.resources.push(pool);
		Gateway built = this.gateway.module("w", pool).publicModules("w").build();
		this.resources.push(built);
		this.port = built.listener().address(InetAddress.getLoopbackAddress()).port(0).build().start().port();
		return pool;
	}

	int port() {
		return this.port;
	}

	RawClient connect() throws IOException {
		RawClient client = RawClient.tcp(this.port);
		this.resources.push(client);
		return client;
	}

	/** Returns a file of the test's folder as the text of a binary. */
	String file(String name) {
		return binary(this.folder.resolve(name).toString()).toString();
	}

	/** Keeps one more worker busy until {@link #openGate()}. */
	RawClient occupy(WorkerPool pool) throws IOException {
		int busy = pool.status().busy();
		RawClient client = connect().send("{call,w,wait_for,[" + file("gate") + "]}");
		eventually().until(() -> pool.status().busy() > busy);
		return client;
	}

	void openGate() throws IOException {
		Files.createFile(this.folder.resolve("gate"));
	}

	@AfterEach
	void closeAll() throws Exception {
		for (AutoCloseable resource : this.resources) {
			resource.close();
		}
	}

}
