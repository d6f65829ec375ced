package io.bertgateway.spring.module;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

import org.junit.jupiter.api.Test;
import org.springframework.core.ResolvableType;

import io.bertgateway.rpc.module.BertResult;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class ByteStreamResultTests {

	@Test
	void aDownloadThatIsBrokenOffClosesItsStreamOnce() throws IOException {
		AtomicInteger closes = new AtomicInteger();
		InputStream input = new ByteArrayInputStream(new byte[1 << 20]) {

			@Override
			public void close() {
				closes.incrementAndGet();
			}

		};
		BertResult result = new ByteStreamResult(ResolvableType.forClass(InputStream.class)).convert(input, null)
			.block();
		assertThat(((BertResult.Bytes) result).chunks().take(2).count().block()).isEqualTo(2);
		await().during(Duration.ofMillis(200)).until(() -> closes.get() == 1);
	}

}
