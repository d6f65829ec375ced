package io.bertgateway.app.deploy;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.testing.RawClient;

import static io.bertgateway.core.Term.atom;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * Callers on TCP and WebSockets that each keep a call in flight, and connect again after
 * a failure. They stop by themselves.
 */
final class Load implements AutoCloseable {

	private static final Duration LONGEST = Duration.ofMinutes(5);

	private static final int CALLERS = Cluster.PRINCIPALS - 1;

	private static final AtomicLong ids = new AtomicLong();

	final Set<Long> answered = ConcurrentHashMap.newKeySet();

	/** The process that each failed call was sent to, by the call's id. */
	final Map<Long, Long> failed = new ConcurrentHashMap<>();

	private final Map<Integer, Long> processOfCaller = new ConcurrentHashMap<>();

	private final AtomicLongArray answersOfCaller = new AtomicLongArray(CALLERS);

	private final ExecutorService threads = Executors.newFixedThreadPool(CALLERS);

	private final List<Future<?>> callers = new ArrayList<>();

	private final Cluster cluster;

	private volatile Instant deadline = Instant.now().plus(LONGEST);

	Load(Cluster cluster) {
		this.cluster = cluster;
		IntStream.range(0, CALLERS)
			.forEach((caller) -> this.callers.add(this.threads.submit(() -> keepCalling(caller))));
		this.threads.shutdown();
	}

	/** Waits until each caller has had some more answers. */
	void awaitProgress() {
		long[] before = IntStream.range(0, CALLERS).mapToLong(this.answersOfCaller::get).toArray();
		await().atMost(Duration.ofMinutes(1))
			.until(() -> IntStream.range(0, CALLERS).allMatch((i) -> this.answersOfCaller.get(i) >= before[i] + 3));
	}

	long callersOn(long process) {
		return this.processOfCaller.values().stream().filter((each) -> each == process).count();
	}

	private Void keepCalling(int caller) throws InterruptedException {
		while (Instant.now().isBefore(this.deadline)) {
			Long id = null;
			try (RawClient client = this.cluster.connect(caller % 2 == 0)) {
				logIn(client, caller);
				this.processOfCaller.put(caller, result(client, "{call, 'Ledger', process, []}"));
				while (Instant.now().isBefore(this.deadline)) {
					id = ids.incrementAndGet();
					this.answered.add(result(client, "{call, 'Ledger', write, [" + id + "]}"));
					this.answersOfCaller.incrementAndGet(caller);
				}
			}
			catch (IOException | AssertionError ex) {
				if (id != null) {
					this.failed.put(id, this.processOfCaller.get(caller));
				}
				Thread.sleep(50);
			}
		}
		return null;
	}

	static void logIn(RawClient client, int principal) throws IOException {
		client.send("{call, 'Auth', auth, [<<\"" + Cluster.tokenOf(principal) + "\">>]}").expect("{reply, ok}");
	}

	private static long result(RawClient client, String request) throws IOException {
		TupleTerm answer = client.call(request).asTuple();
		assertThat(answer.get(0)).isEqualTo(atom("reply"));
		return answer.get(1).asInteger().longValue();
	}

	@Override
	public void close() {
		this.deadline = Instant.now();
		this.callers.forEach((caller) -> assertThat(caller).succeedsWithin(Duration.ofMinutes(1)));
	}

}
