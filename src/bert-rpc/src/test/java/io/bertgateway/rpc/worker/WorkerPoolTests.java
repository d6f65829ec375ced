package io.bertgateway.rpc.worker;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.internal.flow.Precedence;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.testing.GatewayLog;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.testing.Peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class WorkerPoolTests extends WorkerFixture {

	@Test
	void aWorkerKilledInMidCallIsReplacedWhileOtherCallsWait() throws IOException {
		WorkerPool pool = serve(ruby(""));
		long pid = pidOf(connect().call("{call,w,pid,[]}"));
		RawClient victim = connect().send("{call,w,hang_with_child,[" + file("child") + "]}");
		long child = awaitChild();
		RawClient waiting = connect().send("{call,w,pid,[]}");
		eventually().until(() -> pool.status().queuedHigh() == 1);
		ProcessHandle.of(pid).orElseThrow().destroyForcibly();
		assertThat(victim.expectError("proxy 502")).startsWith("The worker for w.hang_with_child/1 ");
		assertThat(pidOf(waiting.receive())).isNotEqualTo(pid);
		eventually().until(() -> !isRunning(child));
	}

	@Test
	void childrenEndWithTheirWorkerWhetherItCrashesIsReloadedOrIsStopped() throws IOException {
		WorkerPool pool = serve(ruby(""));
		RawClient client = connect();
		client.send("{call,w,crash_with_child,[" + file("child") + "]}").expectError("proxy 502");
		long ofCrashed = awaitChild();
		eventually().until(() -> !isRunning(ofCrashed));
		for (Runnable ending : List.<Runnable>of(pool::reload, pool::close)) {
			long child = pidOf(client.call("{call,w,start_child,[]}"));
			eventually().until(() -> isRunning(child));
			ending.run();
			eventually().until(() -> !isRunning(child));
		}
	}

	private long awaitChild() throws IOException {
		Path file = this.folder.resolve("child");
		eventually().until(() -> file.toFile().length() > 0);
		return Long.parseLong(Files.readString(file));
	}

	@Test
	void aDeathIsNoticedThoughAChildKeepsThePipeOpen() throws IOException {
		serve(ruby(""));
		assertThat(connect().send("{call,w,die_leaving_child,[]}").expectError("proxy 502"))
			.endsWith("exited with status 3");
		connect().send("{call,w,add,[1,2]}").expect("{reply,3}");
	}

	@Test
	void aWorkerThatDiesIdleIsReplacedWithoutACall() throws IOException {
		WorkerPool pool = serve(ruby(""));
		ProcessHandle.of(pidOf(connect().call("{call,w,pid,[]}"))).orElseThrow().destroyForcibly();
		eventually().until(() -> pool.status().equals(new WorkerPool.Status(1, 1, 0, 0, 0, 1)));
		connect().send("{call,w,add,[1,2]}").expect("{reply,3}");
	}

	@Test
	void aHangingWorkerIsKilledWithItsChildren() throws IOException {
		serve(ruby("").hangTimeout(Duration.ofSeconds(3)));
		RawClient client = connect();
		long pid = pidOf(client.call("{call,w,pid,[]}"));
		client.send("{call,w,hang_with_child,[" + file("child") + "]}").expectError("server 504");
		long child = awaitChild();
		eventually().until(() -> !isRunning(pid) && !isRunning(child));
		assertThat(pidOf(client.call("{call,w,pid,[]}"))).isNotEqualTo(pid);
	}

	@Test
	void aCommandThatKeepsFailingIsRetriedEverMoreSlowly() throws IOException {
		assertThat(IntStream.of(0, 1, 2, 3, 7, 1000).mapToObj(WorkerPool::backOff)).map(Duration::toMillis)
			.containsExactly(0L, 100L, 200L, 400L, 5000L, 5000L);
		long start = System.nanoTime();
		WorkerPool pool = serve(WorkerPool.builder("w", "test -f gate && exec ruby '" + Peer.script("worker.rb") + "'")
			.directory(this.folder));
		eventually().until(() -> pool.status().failures() >= 4);
		assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(700));
		Peer.RUBY.require();
		openGate();
		RawClient client = connect();
		eventually().until(() -> client.call("{call,w,add,[1,2]}").toString().equals("{reply,3}"));
	}

	@Test
	void aCommandThatDoesNotExistStopsTheStart() {
		assertThatIllegalStateException()
			.isThrownBy(() -> WorkerPool.builder("w", "/no/such/worker").start(Duration.ofSeconds(30)))
			.withMessageContaining("The workers of w cannot be started: the shell cannot find");
		assertThatIllegalArgumentException().isThrownBy(() -> WorkerPool.builder("w", "true").workers(0));
	}

	@Test
	void reloadingUnderLoadLosesNoCall() throws Exception {
		WorkerPool pool = serve(ruby("").workers(2));
		Set<Long> pids = ConcurrentHashMap.newKeySet();
		AtomicBoolean running = new AtomicBoolean(true);
		ExecutorService threads = Executors.newCachedThreadPool();
		this.resources.push(threads::shutdownNow);
		List<Future<?>> callers = new ArrayList<>();
		for (int i = 0; i < 4; i++) {
			RawClient client = connect();
			callers.add(threads.submit(() -> {
				while (running.get()) {
					pids.add(pidOf(client.call("{call,w,pid,[]}")));
				}
				return null;
			}));
		}
		for (int round = 1; round <= 3; round++) {
			int expected = 2 * round;
			eventually().until(() -> pids.size() == expected);
			pool.reload();
		}
		running.set(false);
		for (Future<?> caller : callers) {
			caller.get();
		}
		assertThat(pool.status().failures()).isZero();
	}

	@Test
	void aBusyWorkerFinishesBeforeItIsReloaded() throws IOException {
		WorkerPool pool = serve(ruby(""));
		RawClient busy = occupy(pool);
		pool.reload();
		RawClient later = connect().send("{call,w,pid,[]}");
		openGate();
		assertThat(pidOf(busy.receive())).isNotEqualTo(pidOf(later.receive()));
	}

	@Test
	void highPriorityGoesFirstButNotForEver() throws IOException {
		WorkerPool pool = serve(ruby(""));
		occupy(pool);
		RawClient client = connect();
		client.send("{info,priority,[low]}", note("low1"), "{info,priority,low}", note("low2"))
			.expect("{noreply}", "{noreply}");
		for (int i = 0; i < Precedence.MAX_OVERTAKING + 1; i++) {
			client.send(note("high")).expect("{noreply}");
		}
		assertThat(pool.status().queuedLow()).isEqualTo(2);
		openGate();
		eventually().untilAsserted(() -> assertThat(this.folder.resolve("notes"))
			.hasContent("high ".repeat(Precedence.MAX_OVERTAKING) + "low1 high low2 "));
	}

	@Test
	void guestsLeaveRoomInTheQueueAndGoSecond() throws IOException {
		offerALogin();
		WorkerPool pool = serve(ruby("").maxQueued(8));
		occupy(pool);
		RawClient guest = connect();
		for (int i = 0; i < 6; i++) {
			guest.send(note("guest")).expect("{noreply}");
		}
		try (GatewayLog log = new GatewayLog()) {
			guest.send(note("guest")).expectError("server 503");
			assertThat(log.awaitMessageWith("bert.gateway.workers.max-queued")).endsWith("times so far: 1");
		}
		RawClient member = connect().send("{call,'Auth',auth,[any]}", note("member"), note("member"))
			.expect("{reply,ok}", "{noreply}", "{noreply}");
		member.send(note("member")).expectError("server 503");
		openGate();
		eventually().untilAsserted(
				() -> assertThat(this.folder.resolve("notes")).hasContent("member ".repeat(2) + "guest ".repeat(6)));
	}

	@Test
	void guestsHaveAllWorkersUntilAMemberCalls() throws IOException {
		offerALogin();
		WorkerPool pool = serve(ruby("").workers(2));
		List<RawClient> early = List.of(occupy(pool), occupy(pool));
		openGate();
		for (RawClient guest : early) {
			pidOf(guest.receive());
		}
		Files.delete(this.folder.resolve("gate"));

		RawClient member = connect().send("{call,'Auth',auth,[any]}", "{call,w,add,[1,2]}")
			.expect("{reply,ok}", "{reply,3}");
		occupy(pool);
		RawClient second = connect().send("{call,w,wait_for,[" + file("gate") + "]}");
		eventually().until(() -> pool.status().queuedHigh() == 1);
		member.send("{call,w,add,[3,4]}").expect("{reply,7}");
		assertThat(pool.status().queuedHigh()).isOne();
		openGate();
		pidOf(second.receive());
	}

	private void offerALogin() {
		this.gateway.module("closed", (name, arity) -> null)
			.authenticator((token, current, address) -> Mono.just(Identity.of(() -> "ada", List.of())));
	}

	private String note(String text) {
		return "{cast,w,note,[" + file("notes") + "," + text + "]}";
	}

	@Test
	void aFullQueueRefusesAndBlocksNoOtherPool() throws IOException {
		WorkerPool other = ruby("").maxQueued(1).start();
		this.resources.push(other);
		this.gateway.module("other", other).publicModules("other");
		WorkerPool pool = serve(ruby("").maxQueued(1));
		occupy(pool);
		RawClient waiting = connect().send("{call,w,add,[1,2]}");
		eventually().until(() -> pool.status().queuedHigh() == 1);
		assertThat(connect().send("{call,w,pid,[]}").expectError("server 503")).contains("max-queued");
		connect().send("{cast,w,pid,[]}").expectError("server 503");
		connect().send("{call,other,add,[2,2]}").expect("{reply,4}");
		openGate();
		waiting.expect("{reply,3}");
	}

	@Test
	void aCallerWhoLeavesGivesUpTheirPlace() throws IOException {
		WorkerPool pool = serve(ruby(""));
		RawClient busy = occupy(pool);
		RawClient waiting = connect().send("{call,w,note,[" + file("notes") + ",ran]}");
		eventually().until(() -> pool.status().queuedHigh() == 1);
		waiting.reset();
		busy.reset();
		eventually().until(() -> pool.status().queuedHigh() == 0);
		openGate();
		connect().send("{call,w,add,[1,2]}").expect("{reply,3}");
		assertThat(this.folder.resolve("notes")).doesNotExist();
		assertThat(pool.status().failures()).isZero();
	}

	@Test
	void closingEndsEvenABusyWorker() throws IOException {
		WorkerPool pool = serve(ruby("").exitGrace(Duration.ofMillis(100)));
		long pid = pidOf(connect().call("{call,w,pid,[]}"));
		RawClient busy = occupy(pool);
		RawClient waiting = connect().send("{call,w,pid,[]}");
		eventually().until(() -> pool.status().queuedHigh() == 1);
		pool.close();
		assertThat(isRunning(pid)).isFalse();
		busy.expectError("proxy 502");
		waiting.expectError("server 503");
		connect().send("{call,w,pid,[]}").expectError("server 503");
	}

	@Test
	void noWorkerOutlivesAJvmThatIsKilled() throws IOException {
		ProcessBuilder command = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
				DoomedGateway.class.getName())
			.directory(this.folder.toFile());
		command.environment().put("CLASSPATH", System.getProperty("java.class.path"));
		Process jvm = command.start();
		this.resources.push(jvm::destroyForcibly);
		assertThat(jvm.inputReader(StandardCharsets.UTF_8).readLine()).isEqualTo("started");
		long child = awaitChild();
		assertThat(isRunning(child)).isTrue();
		jvm.destroyForcibly();
		eventually().until(() -> !isRunning(child));
	}

	/** Its worker never reads, so it does not notice the end of its input. */
	static final class DoomedGateway {

		public static void main(String[] args) throws IOException {
			try (WorkerPool pool = WorkerPool.builder("w", "printf %s $$ > child; exec sleep 120").start()) {
				System.out.println((pool.status().size() == 1) ? "started" : "");
				System.in.transferTo(OutputStream.nullOutputStream());
			}
		}

	}

}
