package io.bertgateway.rpc.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;

import io.netty.buffer.ByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import io.netty.util.ResourceLeakDetectorFactory;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import reactor.blockhound.BlockHound;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Fails a test class during which a buffer leaked or an event loop blocked. JUnit finds
 * this extension by itself in each module that has these helpers.
 */
public final class NettyChecks implements AfterAllCallback {

	private static final Queue<String> faults = new ConcurrentLinkedQueue<>();

	static {
		ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.PARANOID);
		ResourceLeakDetectorFactory.setResourceLeakDetectorFactory(new Detectors());
		BlockHound.install(NettyChecks::configure);
	}

	private static void configure(BlockHound.Builder builder) {
		builder.blockingMethodCallback((method) -> {
			Throwable where = new Throwable();
			if (isBriefLock(where)) {
				return;
			}
			faults.add(Thread.currentThread().getName() + " blocked in " + method
					+ Arrays.stream(where.getStackTrace())
						.skip(4)
						.limit(30)
						.map((frame) -> "\n  " + frame.getFileName() + ":" + frame.getMethodName())
						.collect(Collectors.joining()));
		});
		// Loading a class reads its jar, once.
		builder.allowBlockingCallsInside("java.lang.ClassLoader", "loadClass");
	}

	/**
	 * The JDK's executors guard their queues for a few instructions, as a synchronized
	 * block would.
	 */
	private static boolean isBriefLock(Throwable where) {
		List<String> frames = Arrays.stream(where.getStackTrace())
			.map((frame) -> frame.getClassName() + "." + frame.getMethodName())
			.toList();
		int lock = frames.indexOf("java.util.concurrent.locks.ReentrantLock.lock");
		return lock >= 0 && frames.get(lock + 1).startsWith("java.util.concurrent.");
	}

	@Override
	public void afterAll(ExtensionContext context) {
		System.gc();
		// A detector reports what was collected when it next tracks a buffer.
		ByteBufAllocator.DEFAULT.directBuffer(1).release();
		List<String> found = new ArrayList<>();
		for (String fault = faults.poll(); fault != null; fault = faults.poll()) {
			found.add(fault);
		}
		assertThat(found).as("leaked buffers and blocked event loops").isEmpty();
	}

	private static final class Detectors extends ResourceLeakDetectorFactory {

		@Override
		@Deprecated
		public <T> ResourceLeakDetector<T> newResourceLeakDetector(Class<T> resource, int samplingInterval,
				long maxActive) {
			return new ResourceLeakDetector<>(resource, samplingInterval) {

				@Override
				protected boolean needReport() {
					return true;
				}

				@Override
				protected void reportTracedLeak(String resourceType, String records) {
					faults.add(resourceType + " leaked: " + records);
				}

				@Override
				protected void reportUntracedLeak(String resourceType) {
					reportTracedLeak(resourceType, "");
				}

			};
		}

	}

}
