package io.bertgateway.rpc.internal.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.util.concurrent.FastThreadLocal;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class SpareBufferTests {

	@AfterEach
	void endThread() {
		FastThreadLocal.removeAll();
	}

	@Test
	void isUsedAgainOnceItIsWritten() {
		ByteBuf first = take().writeInt(1);
		first.release();
		ByteBuf second = take();
		assertThat(second).isSameAs(first);
		assertThat(second.readableBytes()).isZero();
		second.release();
		endThread();
		assertThat(second.refCnt()).isZero();
	}

	@Test
	void staysWithAWriteThatWaits() {
		ByteBuf waiting = take().writeInt(1);
		take().writeInt(2).release();
		assertThat(waiting.readInt()).isOne();
		assertThat(waiting.release()).isTrue();
	}

	private static ByteBuf take() {
		return SpareBuffer.take(UnpooledByteBufAllocator.DEFAULT);
	}

}
