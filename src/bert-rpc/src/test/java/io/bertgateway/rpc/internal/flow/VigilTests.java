package io.bertgateway.rpc.internal.flow;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class VigilTests {

	private final AtomicBoolean waiting = new AtomicBoolean(true);

	private final AtomicLong now = new AtomicLong();

	private final Queue<Runnable> turns = new ArrayDeque<>();

	private final AtomicBoolean ranOut = new AtomicBoolean();

	private final Vigil vigil = new Vigil(this.now::get, this.turns::add, this.waiting::get,
			() -> this.ranOut.set(true));

	@Test
	void endsWithTheWait() {
		this.vigil.run();
		this.waiting.set(false);
		this.turns.remove().run();
		assertThat(this.turns).isEmpty();
		assertThat(this.ranOut).isFalse();
	}

	@Test
	void givesUpOnACallThatTakesLong() {
		this.now.set(Vigil.MAX_NANOS - 1);
		this.vigil.run();
		this.now.incrementAndGet();
		this.turns.remove().run();
		assertThat(this.turns).isEmpty();
		assertThat(this.ranOut).isTrue();
	}

}
