package io.bertgateway.core;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.TestBytes.READER;
import static io.bertgateway.core.TestBytes.bytes;
import static io.bertgateway.core.TestBytes.u32;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class IncrementalReaderTests {

	private final IncrementalReader reader = READER.incremental();

	@ParameterizedTest
	@ValueSource(ints = { 1, 13, 1_000_000 })
	void givesTheSameTermsHoweverTheInputIsCut(int step) {
		List<byte[]> messages = TestBytes.samples()
			.stream()
			.limit(2000)
			.flatMap((sample) -> sample.forms().stream())
			.toList();
		byte[] all = bytes(messages.toArray());
		List<Term> terms = new ArrayList<>();
		for (int at = 0; at < all.length; at += step) {
			this.reader.feed(all, at, Math.min(step, all.length - at));
			for (Term term = this.reader.poll(); term != null; term = this.reader.poll()) {
				terms.add(term);
			}
		}
		this.reader.finish();
		assertThat(terms).isEqualTo(messages.stream().map(READER::read).toList());
	}

	@Test
	void incompleteInputIsAnErrorOnlyAtTheEnd() {
		this.reader.feed(ByteBuffer.wrap(bytes(131, 106, 131, 104, 2, 106)));
		assertThat(this.reader.poll()).isEqualTo(list());
		assertThat(this.reader.poll()).isNull();
		assertThat(this.reader.buffered()).isEqualTo(4);
		assertThatExceptionOfType(IncompleteTermException.class).isThrownBy(this.reader::finish)
			.withMessageEndingWith("offset 6");
	}

	@Test
	void aBadTagFailsBeforeItsMessageIsComplete() {
		this.reader.feed(ByteBuffer.wrap(bytes(131, 106, 131, 104, 200, 1)));
		this.reader.poll();
		assertThatThrownBy(this.reader::poll).isExactlyInstanceOf(MalformedTermException.class)
			.hasMessage("Tag 1 is unknown at offset 5");
	}

	@ParameterizedTest
	@CsvSource({ "109,max-message-size", "108,max-terms", "80,max-message-size" })
	void aHugeLengthFailsBeforeItsBytesCome(int tag, String limit) {
		this.reader.feed(ByteBuffer.wrap(bytes(131, tag, u32(1L << 30))));
		assertThatExceptionOfType(LimitExceededException.class).isThrownBy(this.reader::poll)
			.withMessageContaining(limit);
	}

	@Test
	void compressedDataThatNeverEndsIsPastTheLimit() {
		byte[] emptyBlocks = bytes(131, 80, u32(1), 0x78, 1, TestBytes.repeat(100, 0, 0, 0, 255, 255));
		BertReader small = BertReader.builder().limits(Limits.builder().maxMessageSize(100).build()).build();
		IncrementalReader incremental = small.incremental();
		incremental.feed(ByteBuffer.wrap(emptyBlocks));
		assertThatExceptionOfType(LimitExceededException.class).isThrownBy(incremental::poll);
		assertThatExceptionOfType(LimitExceededException.class)
			.isThrownBy(small.cursor(TestBytes.trickle(emptyBlocks, 7))::next);
	}

}
