package io.bertgateway.autoconfigure.redis;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;

import io.lettuce.core.RedisClient;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.sync.RedisCommands;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.output.StatusOutput;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.CommandType;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

import io.bertgateway.rpc.limits.Rate;
import io.bertgateway.rpc.limits.RateStore;
import io.bertgateway.testing.Peer;
import io.bertgateway.testing.ServerProcess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class BertRedisAutoConfigurationTests {

	private static final Rate RATE = new Rate(10, Duration.ofDays(1));

	private final int port = ServerProcess.freePort();

	private final String url = "redis://127.0.0.1:" + this.port;

	private final ApplicationContextRunner plain = new ApplicationContextRunner()
		.withConfiguration(AutoConfigurations.of(BertRedisAutoConfiguration.class));

	private final ApplicationContextRunner runner = this.plain.withPropertyValues("bert.gateway.redis.url=" + this.url,
			"bert.gateway.redis.timeout=30s");

	@TempDir
	Path folder;

	private ServerProcess redis;

	@AfterEach
	void stopRedis() {
		if (this.redis != null) {
			this.redis.close();
		}
	}

	@Test
	void doesNothingWithoutAUrl() {
		this.plain.run((context) -> assertThat(context).doesNotHaveBean(RateStore.class));
	}

	@Test
	void givesWayToAStoreOfTheApplication() {
		this.runner.withBean("own", RateStore.class, RateStore::local)
			.run((context) -> assertThat(context).getBeanNames(RateStore.class).containsExactly("own"));
	}

	@Test
	void sharesABucketExactlyUnderContention() throws Exception {
		this.redis = ServerProcess.redis(this.port, this.folder, "--requirepass", "p@ss/word");
		Rate rate = new Rate(300, Duration.ofDays(365));
		withTwo(this.runner.withPropertyValues("bert.gateway.redis.password=p@ss/word"), (one, other) -> {
			List<CompletableFuture<Boolean>> answers = IntStream.range(0, 500)
				.parallel()
				.mapToObj((i) -> ((i % 2 == 0) ? one : other).tryTake("key", rate))
				.toList();
			assertThat(answers).filteredOn(CompletableFuture::join).hasSize(300);
			assertThat(granted(one, "another key")).isEqualTo(10);
		});
	}

	@Test
	void sharesFailedLoginsUnderKeysThatExpire() throws Exception {
		this.redis = ServerProcess.redis(this.port, this.folder);
		withTwo(this.runner.withPropertyValues("bert.gateway.redis.key-prefix=shop:"), (one, other) -> {
			assertThat(other.hasToken("key", RATE).join()).isTrue();
			IntStream.range(0, 12).forEach((i) -> one.take("key", RATE));
			await().until(() -> !other.hasToken("key", RATE).join());
			assertThat(other.hasToken("key", new Rate(20, Duration.ofDays(1))).join()).as("after the rate is changed")
				.isTrue();
			withRedis((commands) -> assertThat(commands.keys("*:key")).hasSize(2)
				.allMatch((key) -> key.startsWith("shop:") && commands.ttl(key) > 0));
		});
	}

	@Test
	void countsAloneWhileRedisIsDown() {
		Peer.REDIS.require();
		this.runner.run((first) -> this.runner.run((second) -> {
			RateStore one = first.getBean(RateStore.class);
			RateStore other = second.getBean(RateStore.class);
			for (String round : List.of("down at the start", "killed")) {
				assertThat(List.of(granted(one, round), granted(other, round))).containsExactly(10L, 10L);
				this.redis = ServerProcess.redis(this.port, this.folder);
				awaitSharing(one, other);
				assertThat(granted(one, "spent")).isLessThanOrEqualTo(10);
				this.redis.close();
				assertThat(granted(one, "spent")).isZero();
			}
		}));
	}

	@Test
	void countsAloneWhileRedisRefusesWrites() throws Exception {
		this.redis = ServerProcess.redis(this.port, this.folder, "--min-replicas-to-write", "1");
		withTwo(this.runner, (one, other) -> {
			assertThat(List.of(granted(one, "key"), granted(other, "key"))).containsExactly(10L, 10L);
			withRedis((commands) -> commands.configSet("min-replicas-to-write", "0"));
			awaitSharing(one, other);
		});
	}

	@Test
	void doesNotWaitForARedisThatHangs() throws Exception {
		this.redis = ServerProcess.redis(this.port, this.folder);
		this.runner.withPropertyValues("bert.gateway.redis.timeout=100ms").run((context) -> {
			withRedis((commands) -> commands.clientPause(600_000));
			assertThat(CompletableFuture.supplyAsync(() -> granted(context.getBean(RateStore.class), "key")))
				.succeedsWithin(Duration.ofSeconds(20))
				.isEqualTo(10L);
		});
	}

	@ParameterizedTest
	@CsvSource({ "shop@, secret", "shop:@, secret", "shop:old@, secret", "shop:secret@, ''" })
	void keepsTheUserOfTheUrl(String userInfo, String password) throws Exception {
		this.redis = ServerProcess.redis(this.port, this.folder, "--requirepass", "other", "--user", "shop", "on",
				">secret", "~*", "+@all");
		withTwo(this.runner.withPropertyValues("bert.gateway.redis.password=" + password,
				"bert.gateway.redis.url=redis://" + userInfo + "127.0.0.1:" + this.port),
				(one, other) -> assertThat(granted(one, "key") + granted(other, "key")).isEqualTo(10));
	}

	@Test
	void staysAloneWhileRedisIsSlowerThanACallMayWait() throws Exception {
		this.redis = ServerProcess.redis(this.port, this.folder, "--enable-debug-command", "yes");
		this.runner.withPropertyValues("bert.gateway.redis.timeout=200ms").run((context) -> {
			MeterRegistry meters = new SimpleMeterRegistry();
			context.getBean(MeterBinder.class).bindTo(meters);
			Gauge up = meters.get("bert.redis.up").gauge();
			FunctionCounter outages = meters.get("bert.redis.outages").functionCounter();
			await().atMost(Duration.ofSeconds(30)).until(() -> up.value() == 1);
			double before = outages.count();

			withRedis((commands) -> {
				// Each command of the store waits for one of these naps.
				for (int i = 0; i < 20; i++) {
					context.getBean(RateStore.class).tryTake("key" + i, RATE);
					commands.dispatch(CommandType.DEBUG, new StatusOutput<>(StringCodec.UTF8),
							new CommandArgs<>(StringCodec.UTF8).add("SLEEP").add("0.25"));
				}
				assertThat(up.value()).isZero();
				assertThat(outages.count()).isEqualTo(before + 1);
			});
			await().atMost(Duration.ofSeconds(30)).until(() -> up.value() == 1);
		});
	}

	@ParameterizedTest
	@CsvSource({ "url, redis://:hunter2@ho st", "url, localhost:6379", "url, ''", "timeout, 0s" })
	void namesAWrongSettingAndNoPassword(String key, String value) {
		this.runner.withPropertyValues("bert.gateway.redis." + key + "=" + value).run((context) -> {
			assertThat(context).getFailure()
				.rootCause()
				.hasMessageContaining("bert.gateway.redis." + key)
				.hasMessageNotContaining("hunter2");
		});
	}

	@Test
	void namesTheMissingDependencies() {
		this.runner.withClassLoader(new FilteredClassLoader("io.lettuce"))
			.run((context) -> assertThat(context).getFailure().hasMessageContaining("io.lettuce:lettuce-core"));
	}

	private static void awaitSharing(RateStore one, RateStore other) {
		await().atMost(Duration.ofSeconds(30)).until(() -> {
			String key = UUID.randomUUID().toString();
			return granted(one, key) + granted(other, key) == RATE.count();
		});
	}

	private static long granted(RateStore store, String key) {
		return IntStream.range(0, 15).filter((i) -> store.tryTake(key, RATE).join()).count();
	}

	private static void withTwo(ApplicationContextRunner runner, BiConsumer<RateStore, RateStore> test) {
		runner.run((first) -> runner
			.run((second) -> test.accept(first.getBean(RateStore.class), second.getBean(RateStore.class))));
	}

	private void withRedis(Consumer<RedisCommands<String, String>> action) {
		try (RedisClient client = RedisClient.create(this.url);
				StatefulRedisConnection<String, String> connection = client.connect()) {
			action.accept(connection.sync());
		}
	}

}
